package sheet_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/model"
)

var vans = sheet.Options{Fleet: sheet.Fleet{Depot: "43.7, 7.4"}}

func read(text string, options sheet.Options) (*model.Problem, []model.Fault, error) {
	return sheet.Read(sheet.File{Name: "o.csv", Data: []byte(text)}, options, model.Limits{})
}

func withVehicles(text string) sheet.Options {
	return sheet.Options{Vehicles: &sheet.File{Name: "v.csv", Data: []byte(text)}}
}

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// outcome is the problem as JSON without quotes, the warnings and the faults, to look for text in.
func outcome(problem *model.Problem, warnings []model.Fault, err error) string {
	text, _ := json.Marshal(problem)
	if err != nil {
		return "FAULT " + err.Error()
	}
	return strings.ReplaceAll(string(text), `"`, "") + "\n" + model.Faults(warnings).Error()
}

// expect looks for texts in an outcome, which must be a failure just if the first begins with "FAULT".
func expect(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, strings.TrimPrefix(want, "FAULT ")) || strings.HasPrefix(got, "FAULT") != strings.HasPrefix(wanted[0], "FAULT") {
			t.Errorf("want %s\n got %s", want, got)
		}
	}
}

func TestOneDaySavedInManyWays(t *testing.T) {
	options, plain := withVehicles(sample(t, "vehicles.csv")), sample(t, "orders.csv")
	want, warnings, err := read(plain, options)
	expect(t, outcome(want, warnings, err),
		"{id:007,name:Plage,location:007,service:480,windows:[{start:10:00,end:12:30}],delivery:{kg:55}}",
		"{id:van,count:3,start:depot,end:depot,shift:{start:08:00,end:16:00},capacity:{kg:120},costs:{fixed:40,per_km:0.4,per_hour:25}}",
		`"service_minutes" is service in minutes`)
	header, rows, _ := strings.Cut(plain, "\n")
	for name, text := range map[string]string{
		"semicolons and Windows-1252": sample(t, "orders-semicolons.csv"),
		"UTF-16 and tabs":             sample(t, "orders-export.txt"),
		"old Mac line ends":           strings.ReplaceAll(plain, "\n", "\r"),
		"a mark and sep=":             "\ufeffsep=,\n" + plain,
		"capitals and a title":        "Monday,,\nExported by,me\n\n" + strings.ToUpper(header) + "\n" + rows,
		"a row of units":              "id,name,lat,lon,weight,service,from,to\n,,°,°,kg,(min),hh:mm,hh:mm\n" + rows,
		"a total and a second header": plain + header + "\nTotal,,,,217.45,50,,\n",
		"spaces after commas":         strings.ReplaceAll(strings.ReplaceAll(plain, ",", ", "), ",  ", ", "),
		"separate accents":            strings.ReplaceAll(plain, "é", "e\u0301"),
		"one stray byte":              strings.Replace(plain, "é", "\xe9", 1),
		"an id kept as text":          strings.Replace(plain, "\n007", "\n=\"007\"", 1),
	} {
		if got, _, err := read(text, options); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %s", name, outcome(got, nil, err))
		}
	}
}

func TestValues(t *testing.T) {
	for _, c := range []struct{ heading, value, want string }{
		{"kg", "1.234,5", "kg:1234.5"}, {"kg", "1,234.5", "kg:1234.5"}, {"kg", "1\u00a0234", "kg:1234"}, {"kg", "1'234.5", "kg:1234.5"},
		{"kg", "0,125", "kg:0.125"}, {"kg", "1.2E+2", "kg:120"}, {"kg", "１２", "kg:12"}, {"Weight [kg]", "500 g", "kg:0.5"},
		{"kg", "1.234", `FAULT o.csv, row 2, column D (kg): "1.234" is ambiguous`}, {"kg", "1,234", "FAULT ambiguous"},
		{"kg", "12,34,5", "FAULT not a number"}, {"kg", "#N/A", "FAULT not a number"}, {"kg", "5 l", "FAULT has a unit"},
		{"kg", "-5", "FAULT row 2, column D (kg): must not be negative"},
		{"Pickup pallets", "2", "pickup:{pallets:2}"}, {"Volume m³", "2", "delivery:{m3:2}"}, {"Parcel no", "2", "notes:{Parcel no:2}"},
		{"serviceSeconds", "90", "service:90"}, {"Service (h)", "0,5", "service:1800"}, {"service", "5 min", "service:300"},
		{"service", "0:05:00", "service:300"}, {"service", "1h30", "service:5400"}, {"Service", "Express", "notes:{Service:Express}"},
		{"service", "5", `FAULT as in "service (minutes)"`}, {"service", "5:00", "FAULT hours and minutes, or minutes and seconds"},
		{"from", "12:15 AM", "start:00:15"}, {"from", "12 p.m.", "start:12:00"}, {"from", "1:05:30\u202fPM", "start:13:05:30"},
		{"from", "9h30", "start:09:30"}, {"from", "9.30 am", "start:09:30"}, {"from", "26:00", "start:26:00"}, {"from (min)", "570", "start:09:30"},
		{"from", "0,375", "start:09:00"}, {"from", "46391.375", "start:09:00"}, {"from", "01/02/2027 9:00", "start:09:00"},
		{"from", "2027-01-04T09:00:00", "start:09:00"}, {"from", "Jan 4, 2027 9:00 PM", "start:21:00"},
		{"from", "9.30", "FAULT ambiguous"}, {"from", "0.30", "FAULT ambiguous"}, {"from", "930", "FAULT ambiguous"},
		{"from", "2027-01-04", "FAULT not a time of day"}, {"from", "13:00 AM", "FAULT not a time"}, {"from", "31/02/2027 9:00", "FAULT not a date"},
		{"from", "2027-01-04T09:00:00Z", "FAULT shift/start: is required"},
		{"Time window", "9am – 11am, 22:00-0:00", "[{start:09:00,end:11:00},{start:22:00,end:24:00}]"},
		{"window", "9:00-1:00 PM", "FAULT AM or PM at both ends"}, {"window", "9:00-5:00", "FAULT column D (window): ends at 05:00"},
		{"skills", "cold, lift", "skills:[cold,lift]"}, {"penalty", "€ 12,50", "penalty:12.5"}, {"priority", "1.5", "FAULT whole number"},
		{"vehicle", "lorry", `FAULT column D (vehicle): no vehicle has the id "lorry"`},
		{"Wieght", "3", `"Wieght" (did you mean "weight"?)`},
	} {
		expect(t, outcome(read("id;lat;lon;"+c.heading+"\n1;43.71;7.41;"+c.value, vans)), c.want)
	}
}

func TestSheets(t *testing.T) {
	for text, want := range map[string]string{
		"lat;lon;kg\n43,7;7,4;1.200\n43,7;7,4;2,5":                               "kg:1200",
		"lat,lon,kg\n43.7,7.4,\"1,200\"":                                         "{id:row 2,location:row 2,delivery:{kg:1200}}",
		"id,gps\n1,\"43°42'0\"\"N 7°24'W\"":                                      "lat:43.7,lon:-7.4",
		"id,lat,lon,size of pipe\n1,43.7,7.4,12\" wide":                          "size of pipe:12",
		"No,Order ID,lat,lon\n1,A,43.7,7.4":                                      "{id:A,notes:{No:1}",
		"id,x,y\n1,7.41,43.71":                                                   "look like degrees",
		"id,lat,lon\ndepot,43.7,7.4":                                             "start:depot 2",
		"id,lat,lon,from 1,to 1,from 2\n1,43,7,8:00,9:00,15:00":                  "[{start:08:00,end:09:00},{start:15:00}]",
		"id,lat,lon,date\n1,43,7,Monday\n2,43,7,Tuesday":                         "planned as one day",
		"id,lat,lon,from\n1,43,7,31/1/27 9:00\n2,43,7,1/2/27 9:00":               "start:33:00",
		"id,lat,lon,from\n1,43,7,1/2/27 9:00\n2,43,7,2/2/27 9:00":                "FAULT row 3, column D (from): \"2/2/27\" may have the day or the month first",
		"id,lat,lon,from\n1,43,7,30/1/27 9:00\n2,43,7,31/1/27 9:00\n3,43,7,9:00": "FAULT row 4, column D (from): this time has no date",
		"id,Street,City\n1,1 High St,Leeds":                                      "address:{street:1 High St,town:Leeds}",
		"id,lat,kg\n1,43,5":                                                      "FAULT latitude and longitude go together",
		"id,lat,lon,kg\n1,43,7,4,12,5":                                           "FAULT row 2: has 6 cells, but the header has 4",
		"id,lat,lon,net kg,gross kg\n1,43,7,1,2":                                 "FAULT column E (gross kg): column D (net kg) gives the delivery too",
		"id,name,lat,lon\n1,\"a\nb\",43,7\n\n1,c,43,7":                           `FAULT row 4, column A (id): the id "1" is already in row 2`,
		"id,name,lat,lon\n1,\"open,43,7\n2,b,43,7":                               "FAULT line 2: a double quote",
		"id;lat;lon\n1;437.347;7":                                                "FAULT decimal mark may have been lost",
		"id;lat;lon;kg;from\n1;43;7;1.250;9.30 am":                               `FAULT column D (kg): "1.250" is ambiguous`,
		"id,lat,lon":     "FAULT no orders",
		"1,43,7\n2,43,7": "FAULT no header",
	} {
		expect(t, outcome(read(text, vans)), want)
	}
	expect(t, outcome(read("id,lat,lon,kg,to\n1,,,1,\n2,43,7,x,y\n3,43,7,-1,", vans)), "FAULT row 2, column B", "row 3, column D", "row 3, column E", "row 4, column D")
	expect(t, outcome(read("id,name,lat,lon\n1,\xc8\xe2\xe0\xed,43,7", sheet.Options{Fleet: vans.Fleet, Encoding: "windows-1251"})), "name:Иван")
}

func TestVehicles(t *testing.T) {
	const orders = "id,lat,lon,kg,totes\n1,43,7,5,2"
	for text, want := range map[string]string{
		"id,lat,lon,capacity\nv,43,7,9":                                             "capacity:{kg:9}",
		"id,lat,lon,payload (t),capacity totes\nv,43,7,1.5,9":                       "capacity:{kg:1500,totes:9}",
		"id,lat,lon,pallets\nv,43,7,9":                                              "no column of the orders gives a load in pallets",
		"id,lat,lon,return\nv,43,7,no":                                              "{id:v,start:depot}",
		"id,start lat,start lon,end lat,end lon\nv,43,7,43,8":                       "start:depot,end:depot 2",
		"id,lat,lon,max hours,max miles,max stops\nv,43,7,8,10,5":                   "max_duration:28800,max_distance:16093.44,max_stops:5",
		"id,lat,lon,speed (km/h)\nv,43,7,15\nw,43,7,":                               "profiles:[{id:15 km/h,speed_kmh:15},{id:road}]",
		"id,lat,lon,break (min),break earliest,break latest\nv,43,7,30,12:00,13:00": "breaks:[{id:break,duration:1800,window:{start:12:00,end:13:00}}]",
		"id,lat,lon,cost per km\n,,,km\nv,43,7,2":                                   "per_km:2",
		"id,lat,lon,range\nv,43,7,80":                                               "FAULT v.csv, row 2, column D (range): \"80\" has no unit",
		"id,count\nv,2":                                                             "FAULT v.csv: the sheet has no coordinates",
	} {
		expect(t, outcome(read(orders, withVehicles(text))), want)
	}
	expect(t, outcome(read(sheet.VehiclesTemplate, withVehicles(sheet.OrdersTemplate))), "FAULT its headings are those of vehicles")
	expect(t, outcome(read(orders, sheet.Options{})), "FAULT there are no vehicles")
}

func TestSimpleFleet(t *testing.T) {
	for fleet, want := range map[sheet.Fleet]string{
		{Depot: "-33.9,18.4", Vans: 3, Capacity: "kg=120,pallets=4", Shift: "8:00-16:00"}: "{id:van,count:3,start:depot,end:depot,shift:{start:08:00,end:16:00},capacity:{kg:120,pallets:4}}",
		{Depot: "43,7; 7,4", Capacity: "1.2 t"}:                                           "count:2,start:depot,end:depot,capacity:{kg:1200}",
		{Depot: "43,7", Capacity: "120"}:                                                  `FAULT the fleet's capacity: may go with any of "kg", "pallets"`,
		{Depot: "43,7", Capacity: "lots"}:                                                 "FAULT can't be read",
		{Depot: "High Street"}:                                                            "{id:depot,address:High Street}",
		{Depot: "43"}:                                                                     "FAULT the fleet's depot",
		{Depot: "43,7", Shift: "all day"}:                                                 "FAULT the fleet's shift",
		{Depot: "43,7", Vans: -1}:                                                         "FAULT the fleet's number of vans: must be from 0",
	} {
		expect(t, outcome(read("id,lat,lon,kg,pallets\n1,43,7,5,1\n2,43,7,5,1", sheet.Options{Fleet: fleet})), want)
	}
	options := withVehicles("id,count\nv,2")
	options.Fleet, options.Provider = vans.Fleet, "osrm"
	expect(t, outcome(read("id,lat,lon\n1,43,7", options)), "{id:depot,lat:43.7,lon:7.4}", "provider:osrm")
	options.Fleet.Vans = 2
	expect(t, outcome(read("id,lat,lon\n1,43,7", options)), "FAULT can't be given beside them")
}
