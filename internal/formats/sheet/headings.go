//nolint:misspell // headings come in several languages
package sheet

import "strings"

// role is what a column holds. Its text is how the report names it.
type role string

const (
	roleID       role = "id"
	roleName     role = "name"
	roleAddress  role = "address"
	roleDate     role = "date"
	roleLat      role = "latitude"
	roleLon      role = "longitude"
	roleLatLon   role = "latitude and longitude"
	roleLonLat   role = "longitude and latitude"
	roleX        role = "x"
	roleY        role = "y"
	roleSkills   role = "skills"
	roleDelivery role = "delivery"
	rolePickup   role = "pickup"
	roleService  role = "service"
	roleOpens    role = "window start"
	roleCloses   role = "window end"
	roleWindow   role = "window"
	roleRelease  role = "release"
	roleLateCost role = "cost per hour late"
	rolePenalty  role = "penalty"
	rolePriority role = "priority, higher first"
	roleVehicles role = "allowed vehicles"

	roleStreet      role = "street"
	roleHouseNumber role = "house number"
	rolePostcode    role = "postcode"
	roleTown        role = "town"
	roleCountry     role = "country"

	roleDisplayName   role = "display name"
	roleEndAddress    role = "end address"
	roleCount         role = "count"
	roleCapacity      role = "capacity"
	roleEndLat        role = "end latitude"
	roleEndLon        role = "end longitude"
	roleReturns       role = "returns to its start"
	roleShiftStart    role = "shift start"
	roleShiftEnd      role = "shift end"
	roleShift         role = "shift"
	roleFixedCost     role = "fixed cost"
	roleCostPerKm     role = "cost per km"
	roleCostPerMile   role = "cost per mile"
	roleCostPerHour   role = "cost per hour"
	roleMaxStops      role = "max stops"
	roleMaxDuration   role = "max duration"
	roleMaxDistance   role = "max distance"
	roleSpeed         role = "speed"
	roleBreakDuration role = "break duration"
	roleBreakOpens    role = "earliest break start"
	roleBreakCloses   role = "latest break start"
)

// title is the role as a mapping names it.
func (r role) title() string {
	title, _, _ := strings.Cut(string(r), ",")
	return title
}

// synonym is one heading's meaning. Among columns of the same role, the lower rank is the likelier.
type synonym struct {
	role role
	rank int
	// loose marks a heading that may well mean something else, as the Dutch "van" does. It counts only if its cells
	// fit its role, and it yields to a firm heading.
	loose bool
}

// headings are the names of one kind of sheet's columns, in lower case and without spaces or accents.
type headings struct {
	noun      string
	synonyms  map[string]synonym
	compounds []compound
	// load is the role of a column that names a quantity.
	load role
}

// compound stands for the loose headings that join a subject and a qualifier, in either order: "Lieferung ab".
type compound struct {
	subjects   map[string]bool
	qualifiers map[string]role
}

func joining(subjects string, qualifiers map[role]string) compound {
	return compound{setOf(subjects), byWord(qualifiers)}
}

// looseRank puts every loose heading behind the firm ones.
const looseRank = 1000

func newHeadings(noun string, load role, lists ...map[role]string) *headings {
	h := &headings{noun: noun, synonyms: map[string]synonym{}, load: load}
	for _, list := range lists {
		for r, names := range list {
			for rank, name := range strings.Fields(names) {
				h.synonyms[name] = synonym{role: r, rank: rank}
			}
		}
	}
	return h
}

// withLoose adds loose headings, among them each role's own title.
func (h *headings) withLoose(compounds []compound, lists ...map[role]string) *headings {
	h.compounds = compounds
	titles := map[role]string{}
	for _, known := range h.synonyms {
		titles[known.role] = strings.ReplaceAll(known.role.title(), " ", "")
	}
	for _, list := range lists {
		for r := range list {
			titles[r] = strings.ReplaceAll(r.title(), " ", "")
		}
	}
	for _, list := range append(lists, titles) {
		for r, names := range list {
			for rank, name := range strings.Fields(names) {
				if _, taken := h.synonyms[name]; !taken {
					h.synonyms[name] = synonym{role: r, rank: looseRank + rank, loose: true}
				}
			}
		}
	}
	return h
}

// lookUp returns the meaning of a heading's joined words. It has no role if they are unknown.
func (h *headings) lookUp(name string) synonym {
	if known, found := h.synonyms[name]; found {
		return known
	}
	for cut := 1; cut < len(name); cut++ {
		for _, c := range h.compounds {
			if c.subjects[name[:cut]] && c.qualifiers[name[cut:]] != "" {
				return synonym{role: c.qualifiers[name[cut:]], rank: looseRank, loose: true}
			}
			if c.subjects[name[cut:]] && c.qualifiers[name[:cut]] != "" {
				return synonym{role: c.qualifiers[name[:cut]], rank: looseRank, loose: true}
			}
		}
	}
	return synonym{}
}

var placeHeadings = map[role]string{
	roleLat:      "lat latitude latitud latitudine breitengrad breite gpslat gpslatitude geolat locationlat locationlatitude",
	roleLon:      "lon lng long longitude longitud longitudine langengrad laengengrad gpslon gpslng gpslongitude geolon geolng locationlon locationlng locationlongitude",
	roleLatLon:   "latlon latlng latlong latitudelongitude coordinates coords gps coordonnees koordinaten coordenadas",
	roleLonLat:   "lonlat lnglat longlat longitudelatitude",
	roleX:        "x xcoord xcoordinate easting",
	roleY:        "y ycoord ycoordinate northing",
	roleSkills:   "skills skill requiredskills competences",
	roleAddress:  "address addressline deliveryaddress fulladdress depotaddress startaddress adresse direccion indirizzo",
	roleStreet:   "street streetaddress strasse rue",
	rolePostcode: "postcode postalcode zip zipcode plz codepostal",
	roleTown:     "city town ville",
}

var orderHeadings = newHeadings("orders", roleDelivery, placeHeadings, map[role]string{
	roleID: "id orderid ordernumber orderno ordernr orderref orderreference jobid jobnumber stopid deliveryid taskid reference ref " +
		"order job commande auftrag auftragsnummer pedido stop number no nr",
	roleName: "name customername customer recipient recipientname clientname client consignee company stopname nom kunde nombre cliente nome naam",
	roleDate: "date deliverydate day datum fecha",
	roleLat:  "deliverylat deliverylatitude customerlat customerlatitude",
	roleLon:  "deliverylon deliverylng deliverylongitude customerlon customerlng customerlongitude",
	roleService: "service servicetime serviceduration duration stoptime stopduration timeatstop timeonsite dwell dwelltime unloadtime unloadingtime " +
		"handlingtime visitduration duree dureedeservice dauer servicezeit standzeit duracion",
	roleOpens: "windowstart timewindowstart twstart windowfrom timewindowfrom windowopen windowopens earliest earliesttime earliestarrival earliestdelivery " +
		"from timefrom fromtime start starttime open opens opening opentime openingtime readytime notbefore after deliverafter deliveryfrom " +
		"deliverywindowstart debut heuredebut von fruhestens desde",
	roleCloses: "windowend timewindowend twend windowto timewindowto windowclose windowcloses latest latesttime latestarrival latestdelivery " +
		"to until timeto totime end endtime close closes closing closetime closingtime due duetime deadline notafter before deliverby deliverbefore deliveryto " +
		"deliverywindowend fin heurefin bis spatestens hasta",
	roleWindow:   "window windows timewindow timewindows deliverywindow slot timeslot deliveryslot creneau zeitfenster",
	roleRelease:  "release releasetime",
	roleLateCost: "latecostperhour latecosthour latecost",
	rolePenalty:  "penalty skipcost skippenalty",
	rolePriority: "priority priorite prioritat prioridad",
	roleVehicles: "vehicles allowedvehicles vehicle vehicleid",
}).withLoose(orderCompounds, loosePlaceHeadings, looseOrderHeadings)

var vehicleHeadings = newHeadings("vehicles", roleCapacity, placeHeadings, map[role]string{
	roleID:            "id vehicleid vanid vehicle van truck vehiclename name registration plate vehicule fahrzeug vehiculo driver vehicletype type",
	roleCount:         "count quantity qty numberofvehicles numberofvans vehiclecount vehicles vans howmany anzahl cantidad",
	roleLat:           "startlat startlatitude depotlat depotlatitude",
	roleLon:           "startlon startlng startlong startlongitude depotlon depotlng depotlong depotlongitude",
	roleX:             "startx depotx",
	roleY:             "starty depoty",
	roleEndLat:        "endlat endlatitude",
	roleEndLon:        "endlon endlng endlong endlongitude",
	roleReturns:       "return returns returntodepot returntostart roundtrip",
	roleShiftStart:    "shiftstart shiftfrom start starttime from earliest earlieststart availablefrom workstart windowstart debut von schichtbeginn desde",
	roleShiftEnd:      "shiftend shiftto end endtime to until latest latestend finish finishtime availableto availableuntil workend windowend fin bis schichtende hasta",
	roleShift:         "shift workinghours timewindow schicht",
	roleFixedCost:     "fixedcost fixedcosts fixed costperday dailycost dayrate coutfixe fixkosten",
	roleCostPerKm:     "costperkm costkm perkm kmcost rateperkm priceperkm costperkilometre costperkilometer coutparkm kostenprokm",
	roleCostPerMile:   "costpermile costmile permile ratepermile",
	roleCostPerHour:   "costperhour costhour costperh costh perhour hourlycost hourlyrate rateperhour coutparheure kostenprostunde",
	roleMaxStops:      "maxstops maximumstops maxorders maxtasks stoplimit",
	roleMaxDuration:   "maxduration maximumduration maxrouteduration maxtime maxworkingtime",
	roleMaxDistance:   "maxdistance maximumdistance range",
	roleSpeed:         "speed averagespeed avgspeed vitesse geschwindigkeit",
	roleBreakDuration: "break breakduration breaklength lunch pause",
	roleBreakOpens:    "breakearliest breakearlieststart breakwindowstart breakfrom",
	roleBreakCloses:   "breaklatest breaklateststart breakwindowend breakby",
}).withLoose(vehicleCompounds, loosePlaceHeadings, looseVehicleHeadings)
