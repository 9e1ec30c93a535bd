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

// synonym is one heading's meaning. Among columns of the same role, the lower rank is the likelier.
type synonym struct {
	role role
	rank int
}

// headings are the names of one kind of sheet's columns, in lower case and without spaces or accents.
type headings struct {
	noun     string
	synonyms map[string]synonym
	// load is the role of a column that names a quantity.
	load role
}

func newHeadings(noun string, load role, lists ...map[role]string) *headings {
	h := &headings{noun, map[string]synonym{}, load}
	for _, list := range lists {
		for r, names := range list {
			for rank, name := range strings.Fields(names) {
				h.synonyms[name] = synonym{r, rank}
			}
		}
	}
	return h
}

var placeHeadings = map[role]string{
	roleLat:     "lat latitude latitud latitudine breitengrad breite gpslat gpslatitude geolat locationlat locationlatitude",
	roleLon:     "lon lng long longitude longitud longitudine langengrad laengengrad gpslon gpslng gpslongitude geolon geolng locationlon locationlng locationlongitude",
	roleLatLon:  "latlon latlng latlong latitudelongitude coordinates coords gps coordonnees koordinaten coordenadas",
	roleLonLat:  "lonlat lnglat longlat longitudelatitude",
	roleX:       "x xcoord xcoordinate easting",
	roleY:       "y ycoord ycoordinate northing",
	roleSkills:  "skills skill requiredskills competences",
	roleAddress: "address addressline street streetaddress deliveryaddress fulladdress depotaddress startaddress postcode postalcode zip zipcode city town adresse strasse direccion indirizzo rue plz codepostal ville",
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
})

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
})

// dimension is what a unit measures. For a load it is also the name under which orders and vehicles meet.
type dimension string

const (
	duration dimension = "duration"
	length   dimension = "length"
	speed    dimension = "speed"
	weight   dimension = "weight"
	volume   dimension = "volume"
	// anyLoad is a quantity that doesn't say of what, such as "demand".
	anyLoad dimension = "units"
)

// unit is so many seconds, metres, km/h, kilograms or litres. The zero unit is none.
type unit struct {
	name      string
	dimension dimension
	size      float64
}

var units = byWord(map[unit]string{
	{"seconds", duration, 1}:      "s sec secs second seconds sek",
	{"minutes", duration, 60}:     "min mins minute minutes minuten minutos mn",
	{"hours", duration, 3600}:     "h hr hrs hour hours heures std stunden horas",
	{"metres", length, 1}:         "m metres meters",
	{"km", length, 1000}:          "km kms kilometres kilometers",
	{"miles", length, 1609.344}:   "mi mile miles",
	{"km/h", speed, 1}:            "kmh kph",
	{"mph", speed, 1.609344}:      "mph",
	{"kg", weight, 1}:             "kg kgs kilo kilos kilogram kilograms",
	{"g", weight, 0.001}:          "g grams",
	{"t", weight, 1000}:           "t tonne tonnes",
	{"lb", weight, 0.45359237}:    "lb lbs pounds",
	{"l", volume, 1}:              "l litre litres liter liters",
	{"m3", volume, 1000}:          "m3 cbm",
	{"ft3", volume, 28.316846592}: "ft3 cuft",
})

var quantities = byWord(map[dimension]string{
	weight: "weight wt mass payload poids gewicht peso", volume: "volume vol cube volumen",
	"pallets": "pallet pallets palettes paletten", "crates": "crate crates", "boxes": "box boxes", "cartons": "carton cartons",
	"cases": "cases", "parcels": "parcel parcels package packages colis pakete", "pieces": "pieces pcs items", "seats": "seats passengers",
	anyLoad: "units quantity qty demand load size quantite menge",
})

// loadWords may stand beside a quantity, and some say which way it goes.
var loadWords = byWord(map[role]string{
	roleDelivery: "delivery deliver drop", rolePickup: "pickup pick collect collection",
	roleCapacity: "capacity cap max maximum limit capacite kapazitat capacidad",
	"":           "total gross net order number no of up off vehicle van",
})

// fillers add nothing to a heading.
var fillers = byWord(map[bool]string{true: "in en the eur euro euros usd gbp chf hh mm ss hhmm deg degrees decimal dd wgs84 optional 24h"})

func byWord[V comparable](lists map[V]string) map[string]V {
	index := map[string]V{}
	for value, words := range lists {
		for word := range strings.FieldsSeq(words) {
			index[word] = value
		}
	}
	return index
}
