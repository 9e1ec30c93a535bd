package api

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/addressbook"
	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

func (s *server) addressBook(r *http.Request) addressbook.Book {
	return addressbook.Book{DB: s.db, Key: exchangeOf(r).caller.key}
}

var readCorrectionsTask = newTask("read corrections", (*workbench).readCorrections)

func (b *workbench) readCorrections(_ context.Context, body []byte) (entries []addressbook.Entry, _ error) {
	corrections, err := model.ReadCorrections(body, b.Limits)
	for _, c := range corrections {
		text := c.Address.String()
		entry := addressbook.Entry{Address: text, Lat: *c.Lat, Lon: *c.Lon, Digest: addressbook.Digest(text)}
		entries = append(entries, entry)
	}
	return entries, err
}

func (s *server) addCorrections(w http.ResponseWriter, r *http.Request) error {
	body, err := s.readBody(r)
	if err != nil {
		return err
	}
	entries, err := readCorrectionsTask.run(s, r, body)
	if err != nil {
		return err
	}
	err = exchangeOf(r).writing(r.Context(), func() error { return s.addressBook(r).Put(r.Context(), entries) })
	if errors.Is(err, addressbook.ErrFull) {
		return refuse(http.StatusRequestEntityTooLarge, model.CodeTooLarge,
			"a key may have %d corrections; none of these is stored", addressbook.MostEntries)
	} else if err != nil {
		return fromStore(err)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

const correctionsAPage = 1000

func (s *server) listCorrections(w http.ResponseWriter, r *http.Request) error {
	cursor := r.URL.Query().Get("cursor")
	if !utf8.ValidString(cursor) || strings.ContainsFunc(cursor, unicode.IsControl) {
		return badParameter("the cursor is not one that this route gave")
	}
	var entries []addressbook.Entry
	err := exchangeOf(r).reading(r.Context(), func() (err error) {
		entries, err = s.addressBook(r).List(r.Context(), cursor, correctionsAPage+1)
		return err
	})
	if err != nil {
		return fromStore(err)
	}
	page := struct {
		Corrections []addressbook.Entry `json:"corrections"`
		NextCursor  *string             `json:"next_cursor"`
	}{Corrections: append([]addressbook.Entry{}, entries[:min(len(entries), correctionsAPage)]...)}
	if len(entries) > correctionsAPage {
		page.NextCursor = &entries[correctionsAPage-1].Address
	}
	return sendJSON(w, http.StatusOK, page)
}

func (s *server) removeCorrection(w http.ResponseWriter, r *http.Request) error {
	address := model.Address{Line: r.URL.Query().Get("address")}
	if err := address.Check(); err != nil {
		return badParameter("the query parameter address can't be used: %v", err)
	}
	err := exchangeOf(r).writing(r.Context(), func() error { return s.addressBook(r).Remove(r.Context(), address.Line) })
	if errors.Is(err, database.ErrNotFound) {
		return refuse(http.StatusNotFound, "not_found", "there is no correction of this address")
	} else if err != nil {
		return fromStore(err)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

var storedCorrections = newQuestion("corrections", (*server).findCorrections)

func (s *server) findCorrections(r *http.Request, digests []string) (entries []addressbook.Entry, err error) {
	err = exchangeOf(r).reading(r.Context(), func() error {
		entries, err = s.addressBook(r).Find(r.Context(), digests)
		return err
	})
	return entries, fromStore(err)
}

// corrections returns what the task's caller has said of some addresses.
func (b *workbench) corrections(addresses []model.Address) (provider.Corrections, error) {
	if len(addresses) == 0 {
		return nil, nil
	}
	digests := make([]string, len(addresses))
	for i, address := range addresses {
		digests[i] = addressbook.Digest(address.String())
	}
	slices.Sort(digests)
	entries, err := storedCorrections.ask(b, slices.Compact(digests))
	corrections := provider.Corrections{}
	for _, entry := range entries {
		corrections[geocode.Key(entry.Address)] = orb.Point{entry.Lon, entry.Lat}
	}
	return corrections, err
}
