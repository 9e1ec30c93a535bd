package study

import (
	"strings"
	"testing"
)

func TestParseAxis(t *testing.T) {
	for text, want := range map[string]string{
		"/a=1,2.5,null,true":             "/a 1:1 2.5:2.5 null:null true:true",
		`/a=van, 09:30,"x,y=z"`:          `/a van:"van" 09:30:"09:30" x,y=z:"x,y=z"`,
		`/a=[1, 2],{"b": "]\",", "c":1}`: `/a [1,2]:[1,2] {"b":"]\",","c":1}:{"b":"]\",","c":1}`,
		`/a=few={"pool": 2},many=9`:      `/a few:{"pool":2} many:9`,
		"/a=0..0.3:0.1,1..2":             "/a 0:0 0.1:0.1 0.2:0.2 0.3:0.3 1:1 2:2",
		"orders=5":                       "--orders 5:5",
		"--window-hours=5":               "--window-hours 5:5",
	} {
		axis, err := ParseAxis(text)
		got := axis.Target
		for _, value := range axis.Values {
			got += " " + value.Label + ":" + string(value.JSON)
		}
		if err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"/a": "no values", "/a=": "empty", "/a=1,,2": "empty", "/a={": "not JSON", "/a=2..1": "must rise", "/a=0..1:0": "must rise",
		"/a=0..5000": "at most", "vehicles/0/count=1": "neither",
	} {
		if _, err := ParseAxis(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestSetPointer(t *testing.T) {
	const document = `{"a/b":0,"vans":[{"robots":{"count":1}},{"id":"x"}]}`
	for pointer, want := range map[string]string{
		"/a~1b":                `{"a/b":9,"vans":[{"robots":{"count":1}},{"id":"x"}]}`,
		"/vans/*/id":           `{"a/b":0,"vans":[{"id":9,"robots":{"count":1}},{"id":9}]}`,
		"/vans/*/robots/count": `{"a/b":0,"vans":[{"robots":{"count":9}},{"id":"x"}]}`,
		"/vans/0/robots/*":     `{"a/b":0,"vans":[{"robots":{"count":9}},{"id":"x"}]}`,
		"/vans/1/shift/end":    `{"a/b":0,"vans":[{"robots":{"count":1}},{"id":"x","shift":{"end":9}}]}`,
		"/vans/2/id":           "/vans/2/id: the problem has no such place",
		"/cars/*/id":           "/cars/*/id: the problem has no such place",
		"/cars/0/id":           "/cars/0/id: the problem has no such place",
		"/vans/1/id/x":         `/vans/1/id/x: "x" has no part "x"`,
		"/vans/first":          `/vans/first: an array's element is named by its number, from 0, or by *, and not by "first"`,
	} {
		got, err := setPointer([]byte(document), pointer, []byte("9"))
		if err != nil {
			got = []byte(err.Error())
		}
		if string(got) != want {
			t.Errorf("%s: got %s, want %s", pointer, got, want)
		}
	}
}
