//nolint:misspell // headings come in several languages
package sheet_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/model"
)

func fleetOf(capacity string) sheet.Options {
	return sheet.Options{Fleet: sheet.Fleet{Depot: "43.729, 7.416", Vans: 3, Capacity: capacity, Shift: "08:00-17:00"}}
}

func mapped(options sheet.Options, orders map[string]string) sheet.Options {
	options.Mapping = &sheet.Mapping{Orders: orders}
	return options
}

func TestSheetsAsDispatchersKeepThem(t *testing.T) {
	file := func(name string) string { return sample(t, "awkward/"+name+".csv") }
	const bakery = "windows:[{start:09:00,end:11:00}],delivery:{kg:9}"
	for _, c := range []struct {
		orders  string
		options sheet.Options
		want    []string
	}{
		{"auftraege", withVehicles(file("fahrzeuge")), []string{
			"{id:A1,name:Boulangerie 1,location:A1,service:300," + bakery,
			"{id:M-LL 3,start:depot,end:depot,shift:{start:08:00,end:17:00},capacity:{kg:400}}",
		}},
		{"typo", fleetOf("400"), []string{`FAULT column D (wieght): is not used, but may be the delivery: map it to "delivery (weight)"`}},
		{"typo", mapped(fleetOf("400kg"), map[string]string{"WIEGHT": "weight"}), []string{bakery}},
		{"typo", fleetOf(""), []string{"notes:{wieght:9}", "may be the delivery"}},
		{"wrongmap", fleetOf("400"), []string{`FAULT may go with any of "Menge", "Masse"`}},
		{"wrongmap", fleetOf("400kg"), []string{"delivery:{kg:9,units:1}"}},
		{"wrongmap", mapped(fleetOf("400"), map[string]string{"Menge": "ignore", "column F": "weight (kg)"}), []string{bakery, "capacity:{kg:400}"}},
		{"total", fleetOf("400"), []string{"FAULT row 5, column B (lat): is empty"}},
		{"hours", fleetOf("400kg"), []string{bakery, "read as hours of the day"}},
		{"kgcells", fleetOf("400"), []string{bakery, "capacity:{kg:400}"}},
		{"monday", fleetOf("1.2t"), []string{bakery, "capacity:{kg:1200}", "has no unit, and was read in kg"}},
		{"delivery-start", withVehicles(file("vehicles-per-mile")), []string{
			"windows:[{start:09:00,end:10:00}]", "shift:{start:08:00,end:09:00}", "costs:{fixed:100,per_km:1.2427",
		}},
		{"priority-words", withVehicles(file("vehicles-per-mile")), []string{"{id:1,priority:2,location:1", "{id:2,location:2"}},
	} {
		t.Run(c.orders, func(t *testing.T) { expect(t, outcome(read(file(c.orders), c.options)), c.want...) })
	}
}

func TestOneDayInSevenLanguages(t *testing.T) {
	const order, vehicle = "A1;Ada;43,73;7,42;9;2;5;9:00;11:00;Cold;", "V1;43,7;7,4;400;6;8:00;17:00;40;0,5;25;30;COLD"
	for _, c := range [][3]string{
		{"order no;customer;lat;lon;weight (kg);pallets;service (min);from;to;skills;priority", "high",
			"id;lat;lon;capacity (kg);pallets;shift start;shift end;fixed cost;cost per km;cost per hour;break (min);skills"},
		{"Auftrags-Nr.;Empfänger;Breitengrad;Längengrad;Bruttogewicht (kg);Anzahl Paletten;Entladezeit (Min.);Zeitfenster von;Zeitfenster bis;Qualifikation;Priorität", "Hoch",
			"Kennzeichen;Breitengrad;Längengrad;Zuladung kg;Stellplätze;Dienstbeginn;Dienstende;Fixkosten;Kosten je km;Kosten pro Stunde (€);Pause (min);Qualifikationen"},
		{"N° de commande;Destinataire;Latitude;Longitude;Poids (kg);Nombre de palettes;Temps de service (min);Heure de début;Heure de fin;Compétences;Priorité", "Élevée",
			"Immatriculation;Latitude;Longitude;Charge utile (kg);Palettes;Début de service;Fin de service;Coût fixe;Coût par km;Coût horaire;Pause (min);Compétences"},
		{"Nº de pedido;Cliente;Latitud;Longitud;Peso (kg);Número de palés;Tiempo de servicio (min);Hora de inicio;Hora de fin;Habilidades;Prioridad", "Alta",
			"Matrícula;Latitud;Longitud;Carga útil (kg);Palés;Inicio de jornada;Fin de jornada;Coste fijo;Coste por km;Coste por hora;Descanso (min);Habilidades"},
		{"Ordernummer;Klant;Breedtegraad;Lengtegraad;Gewicht (kg);Aantal pallets;Lostijd (min);Van;Tot;Vaardigheden;Prioriteit", "hoog",
			"Kenteken;Breedtegraad;Lengtegraad;Laadvermogen (kg);Pallets;Begintijd;Eindtijd;Vaste kosten;Kosten per km;Kosten per uur;Pauze (min);Vaardigheden"},
		{"N. ordine;Ragione sociale;Latitudine;Longitudine;Peso lordo (kg);Bancali;Tempo di scarico (minuti);Dalle;Alle;Competenze;Priorità", "alta",
			"Targa;Latitudine;Longitudine;Portata (kg);Bancali;Inizio turno;Fine turno;Costo fisso;Costo al km;Costo orario;Pausa (min);Competenze"},
		{"Nº da encomenda;Destinatário;Latitude;Longitude;Peso (kg);Paletes;Tempo de serviço (min);Início da janela;Fim da janela;Competências;Prioridade", "alta",
			"Placa;Latitude;Longitude;Capacidade (kg);Paletes;Início do turno;Fim do turno;Custo fixo (R$);Custo por km;Custo por hora;Intervalo (min);Competências"},
	} {
		orders, vehicles := c[0]+"\n"+order+c[1], c[2]+"\n"+vehicle
		expect(t, outcome(read(orders, withVehicles(vehicles))),
			"{id:A1,name:Ada,skills:[Cold],priority:2,location:A1,service:300,windows:[{start:09:00,end:11:00}],delivery:{kg:9,pallets:2}}",
			"{id:V1,start:depot,end:depot,shift:{start:08:00,end:17:00},capacity:{kg:400,pallets:6},skills:[Cold],"+
				"costs:{fixed:40,per_km:0.5,per_hour:25},breaks:[{id:break,duration:1800,always:true}]}")
		expect(t, outcome(read(vehicles, withVehicles(orders))), "FAULT was given as the orders")
	}
}

// columns returns a sheet of orders in Monaco with further columns, and a row for each text.
func columns(headings string, rows ...string) string {
	text := "id;lat;lon;" + headings
	for i, cells := range rows {
		text += fmt.Sprintf("\n%d;43.73;7.42;%s", i+1, cells)
	}
	return text
}

func TestALikelyLoadOrWindowIsNeverDroppedUnasked(t *testing.T) {
	for text, want := range map[string]string{
		columns("Shipment wght", "5"):               "FAULT may be the delivery",
		columns("Waga", "5 kg"):                     `FAULT map it to "delivery (kg)"`,
		columns("qty;unit weight", "2;5"):           "FAULT column E (unit weight): is not used",
		columns("weight", "heavy"):                  "FAULT may be the delivery",
		columns("kg;Okno", "5;9:00-11:00"):          "FAULT may be the window",
		columns("kg;Od;Do", "5;9:00;11:00"):         "FAULT column F (Do): is not used, but may be the window end",
		columns("kg;from;tilll", "5;9:00;11:00"):    "FAULT may be the window end",
		columns("kg;Delivery time", "5;9:00"):       "FAULT may be the window start",
		columns("kg;Time window", "5;morning"):      "FAULT may be the window",
		columns("Waga", "5"):                        "column D (Waga): is not used, but may be the delivery",
		columns("kg;Zegar", "5;9:00"):               "column E (Zegar): is not used, but may be the window start",
		columns("Menge", "5"):                       "was read in kg, as the capacity is, but may count pieces",
		columns("kg;from;Van", "5;9:00;north"):      "notes:{Van:north}",
		columns("kg;priority", "5;Gold", "5;Basic"): "may be the priority",
	} {
		expect(t, outcome(read(text, fleetOf("400kg"))), want)
	}
	orders := columns("kg", "5")
	expect(t, outcome(read(orders, withVehicles("id,lat,lon,capacty\nv,43.7,7.4,400"))), "FAULT may be the capacity")
	expect(t, outcome(read(columns("wieght", "5"), withVehicles("id,lat,lon,capacty\nv,43.7,7.4,400"))), "FAULT (wieght)", "(capacty)")
	expect(t, outcome(read(orders, withVehicles("id,lat,lon,Gewicht,Nutzlast\nv,43.7,7.4,2100,400"))), "FAULT gives the capacity too")
	expect(t, outcome(read(orders, withVehicles("id,lat,lon,Gesamtgewicht,Nutzlast\nv,43.7,7.4,3500,400"))), "capacity:{kg:400}")
}

// A sheet that was planned rightly with some columns as notes must not begin to fail over them.
func TestHarmlessColumnsRaiseNoQuestion(t *testing.T) {
	for _, c := range [][]string{
		{"Height;Floor;Phone;Freight cost", "120;3;0200001;12"},
		{"Created at;Updated at", "08:31;08:47"},
		{"Tare weight", "2"},
		{"Van", "1", "2"},
		{"Stück", "3"},
		{"Maße", "10x20x30"},
		{"Delivery charge", "4.50"},
		{"Ab;A", "Lager 1;x"},
		{"Size range", "10-12"},
	} {
		rows := slices.Clone(c[1:])
		for i := range rows {
			rows[i] = "5;" + rows[i]
		}
		got := outcome(read(columns("kg;"+c[0], rows...), fleetOf("400")))
		expect(t, got, "capacity:{kg:400}")
		if strings.Contains(got, "is not used") || strings.Contains(got, "windows") {
			t.Errorf("%s: %s", c[0], got)
		}
	}
	expect(t, outcome(read("Bestellung;lat;lon\nB1;43;7\nB1;43;7", vans)), "{id:row 3,notes:{Bestellung:B1}")
}

func TestUnitsAndHabitsOfAWholeColumn(t *testing.T) {
	for _, c := range []struct{ text, capacity, want string }{
		{columns("weight", "500 g", "2 kg"), "400", "delivery:{kg:0.5}"},
		{columns("weight", "500 g", "2 kg", "3"), "400", "FAULT row 4, column D (weight): \"3\" has no unit"},
		{columns("quantity", "2 Paletten"), "pallets=6", "delivery:{pallets:2}"},
		{columns("totes", "2"), "totes=6", "delivery:{totes:2}"},
		{columns("weight", "0,4", "0,7"), "1.2t", "delivery:{t:0.4}"},
		{columns("weight (t)", "0,4"), "1200", "capacity:{t:1.2}"},
		{columns("volume", "120", "300"), "8 m³", "capacity:{l:8000}"},
		{columns("from;to", "0900;1130"), "", "start:09:00,end:11:30"},
		{columns("from (hh.mm);to (hhmm)", "9.30;1130"), "", "start:09:30,end:11:30"},
		{columns("Zeitfenster", "9-11 Uhr", "von 14 bis 16"), "", "start:14:00,end:16:00"},
		{columns("from", "540", "600", "660"), "", `FAULT row 2, column D (from): "540" is ambiguous as a time: write it as 09:30, ` +
			"or name the unit in the heading, as in (minutes) or (hh.mm) (and 2 more cells of this column)"},
		{columns("kg", "1 x", "2 x", "3 x", "4 x", "5 x"), "", "FAULT (and 4 more cells of this column)"},
		{columns("priority", "urgent", "", "low"), "", "{id:2,priority:1,"},
		{"name;lat;lon;kg\na;43;7;5\nb;43;7;6\nTotal weight;;;11", "", "taken for a total"},
		{"name;lat;lon;kg\na;43;7;5\nb;43;7;6\nTotal Garage;;;4", "", "FAULT row 4, column B"},
		{"name;lat;lon\na;43;7\nb;44;7\nTotal;87;14", "", "taken for a total"},
		{"name;lat;lon\na;43;7\nSum Ting;;", "", "FAULT row 3, column B"},
		{"Kunde;Straße;Nr;PLZ;Ort\nAda;Städtle;1;9490;Vaduz", "", "address:{street:Städtle,house_number:1,postcode:9490,town:Vaduz}"},
	} {
		expect(t, outcome(read(c.text, fleetOf(c.capacity))), c.want)
	}
}

func TestTheFormsFleet(t *testing.T) {
	options := fleetOf("")
	options.Service = "4"
	options.Fleet.Shift = "8-17"
	options.Fleet.Break = "45"
	options.Fleet.BreakWindow = "12:00-13:30"
	options.Fleet.FixedCost = "40"
	options.Fleet.CostPerKm = "0,35"
	options.Fleet.CostPerHour = "€ 28"
	expect(t, outcome(read(columns("service (min)", "", "10"), options)), "location:1,service:240", "location:2,service:600",
		"shift:{start:08:00,end:17:00},costs:{fixed:40,per_km:0.35,per_hour:28},breaks:[{id:break,duration:2700,window:{start:12:00,end:13:30}}]")

	expect(t, outcome(read(columns("kg", "5"), withVehicles("id,lat,lon,kg\nv,43.7,7.4,9\nw,43.7,7.4,"))), "row 3, column D (kg): is empty, so this")

	beside := withVehicles("id,driver,lat,lon\nv,Ada,43.7,7.4")
	beside.Fleet.Depot = "43.7, 7.5"
	expect(t, outcome(read(columns("kg", "5"), beside)), "{id:v,name:Ada,", "the fleet's depot: is not used")
}

func TestMistakesInAMapping(t *testing.T) {
	for want, mapping := range map[string]map[string]string{
		`the mapping names "Mass", which is not a heading`: {"Mass": "kg"},
		`the mapping's "heft" is not a meaning`:            {"kg": "heft"},
		`heads several columns`:                            {"note": "ignore"},
		"names this column twice":                          {"kg": "ignore", "column D": "kg"},
		"gives the delivery too":                           {"column E": "weight (kg)"},
	} {
		expect(t, outcome(read(columns("kg;note;note", "5;6;7"), mapped(vans, mapping))), "FAULT "+want)
	}
	polish := map[string]string{"Szerokość": "lat", "Długość": "lon", "Waga": "kg"}
	expect(t, outcome(read("Zamówienia\nKlient;Szerokość;Długość;Waga\nAda;43,7;7,4;5", mapped(vans, polish))), "lat:43.7,lon:7.4", "delivery:{kg:5}")
}

func inspect(text string, options sheet.Options) sheet.Preview {
	return sheet.Inspect(sheet.File{Name: "o.csv", Data: []byte(text)}, options, model.Limits{})
}

// Whatever a preview offers for a column must be read as just that.
func TestEveryMeaningOnOfferReadsBack(t *testing.T) {
	const text = "name,anything\na,1"
	for kind, offer := range inspect(text, withVehicles(text)).Sheets {
		for _, meaning := range offer.Meanings {
			for _, unit := range append([]string{""}, meaning.Units...) {
				choice := map[string]string{"anything": strings.TrimSuffix(meaning.Name+" ("+unit+")", " ()")}
				options := withVehicles(text)
				options.Mapping = []*sheet.Mapping{{Orders: choice}, {Vehicles: choice}}[kind]
				got := inspect(text, options).Sheets[kind].Columns[1]
				lonePlane := meaning.Name == "x" || meaning.Name == "y"
				if !lonePlane && (got.Meaning != meaning.Name || got.Unit != unit) {
					t.Errorf("%s: %s was read as %+v", offer.Kind, choice["anything"], got)
				}
			}
		}
	}
}

func applying(options sheet.Options, fix sheet.Fix) sheet.Options {
	options.Mapping = fix.Mapping
	options.Corrections = new(sheet.Corrections(fix.Corrections))
	if depot := fix.Fields["depot"]; depot != "" {
		options.Fleet.Depot = depot
	}
	return options
}

func TestSwappedCoordinatesAreNoticedAndCanBeTurnedRound(t *testing.T) {
	const all = "id,lat,lon\n1,7.42,43.73\n2,7.41,43.74"
	fault := inspect(all, vans).Errors[0]
	expect(t, fault.Code, sheet.CodeSwapped)
	expect(t, outcome(read(all, applying(vans, fault.Fixes[0]))), "{id:1,lat:43.73,lon:7.42}")
	expect(t, outcome(read(all, applying(vans, fault.Fixes[1]))), "{id:depot,lat:7.4,lon:43.7}")

	const one = "id,lat,lon\n1,43.73,7.42\n2,7.41,43.74\n3,43.72,7.41"
	warnings := inspect(one, vans).Warnings
	warning := warnings[slices.IndexFunc(warnings, func(f sheet.Finding) bool { return f.Code == model.CodeFarLocation })]
	expect(t, fmt.Sprint(warning.Sheet, warning.Row), "orders3")
	expect(t, outcome(read(one, applying(vans, warning.Fixes[0]))), "{id:2,lat:43.74,lon:7.41}")
}

func TestCorrectionsMendCellsAndLeaveRowsOut(t *testing.T) {
	text := columns("kg", "1", "2", "3", "4", "5", "twelve", "x")
	preview := inspect(text, vans)
	fault := preview.Errors[0]
	expect(t, fmt.Sprint(fault.Sheet, fault.Row, fault.Column, preview.Sheets[0].Rows[5]), "orders7D{7 [6 43.73 7.42 twelve]}")

	options := vans
	var err error
	options.Corrections, err = sheet.ReadCorrections([]byte(
		`[{"sheet": "orders", "row": 7, "column": "D", "value": "12"}, {"sheet": "orders", "row": 8, "skip": true}]`))
	if err != nil {
		t.Fatal(err)
	}
	expect(t, outcome(read(text, options)), "delivery:{kg:12}}]", "row 8: left out of the day")
	expect(t, outcome(read(columns("kg", "1"), options)), "FAULT a correction names row 7")
	for _, wrong := range []string{`{}`, `[{"row": 2, "skip": true}]`, `[{"sheet": "orders", "row": 2}]`, `[{"sheet": "orders", "line": 2}]`} {
		if _, err := sheet.ReadCorrections([]byte(wrong)); err == nil {
			t.Errorf("%s was accepted", wrong)
		}
	}
}
