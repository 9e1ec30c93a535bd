package model

import (
	"fmt"
	"strings"
	"unicode"
)

// GeocodeRequest asks where some addresses are.
type GeocodeRequest struct {
	Addresses []Address `json:"addresses" rule:"required" limit:"Locations"`
	// Geocoder names the provider to ask, where there are several.
	Geocoder string `json:"geocoder,omitempty"`
}

// ReadGeocodeRequest decodes a request. The error is Faults.
func ReadGeocodeRequest(data []byte, limits Limits) (request GeocodeRequest, err error) {
	err = decodeAndCheck(data, &request, "", limits)
	return request, err
}

// Correction says where an address truly is.
type Correction struct {
	Address *Address `json:"address" rule:"required"`
	Lat     *float64 `json:"lat" rule:"required,signed,min=-90,max=90"`
	Lon     *float64 `json:"lon" rule:"required,signed,min=-180,max=180"`
}

// ReadCorrections decodes {corrections}. The error is Faults.
func ReadCorrections(data []byte, limits Limits) ([]Correction, error) {
	var request struct {
		Corrections []Correction `json:"corrections" rule:"required" limit:"Locations"`
	}
	if err := decodeAndCheck(data, &request, "", limits); err != nil {
		return nil, err
	}
	for i, correction := range request.Corrections {
		text := correction.Address.String()
		if strings.ContainsFunc(text, unicode.IsControl) || !strings.ContainsFunc(text, isLetterOrDigit) {
			pointer := fmt.Sprintf("/corrections/%d/address", i)
			return nil, Faults{{CodeInvalidValue, pointer, "must have a letter or a digit, and no control character"}}
		}
	}
	return request.Corrections, nil
}

func isLetterOrDigit(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
