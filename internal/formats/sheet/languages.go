//nolint:misspell // words come in several languages
package sheet

// The loose vocabulary: rarer English, then German, French, Spanish, Dutch, Italian and Portuguese. Words are in lower
// case, without accents, and without the links between them.

// links join the words of a heading, as in "heure de début".
var links = setOf("de du des d la le les l el del di della dell da do dos das der van het em no na")

var loosePlaceHeadings = map[role]string{
	roleLat:    "breedtegraad",
	roleLon:    "lengtegraad",
	roleLatLon: "geokoordinaten coordonneesgps coordenadasgps coordinaten coordinate",
	roleSkills: "qualifikation qualifikationen fahigkeiten faehigkeiten competence habilidades competencias " +
		"vaardigheden competenties competenze abilita",
	roleAddress: "anschrift lieferadresse lieferanschrift adresselivraison direccionentrega adres afleveradres " +
		"indirizzoconsegna endereco morada",
	roleStreet:      "streetname str calle straat straatnaam via rua logradouro",
	roleHouseNumber: "houseno streetnumber streetno hausnummer hausnr numerorue huisnummer huisnr civico numerocivico",
	rolePostcode:    "postleitzahl codigopostal cp cep",
	roleTown: "ort stadt gemeinde commune ciudad localidad poblacion plaats woonplaats stad citta comune localita " +
		"cidade localidade",
	roleCountry: "land pays pais paese nazione",
}

var looseOrderHeadings = map[role]string{
	roleID: "bestellung referenz lieferschein referencia albaran bestelling referentie ordine riferimento encomenda " +
		"numero nummer codigo codice",
	roleName: "kundenname empfanger empfaenger firma nomclient destinataire nombrecliente destinatario klant " +
		"klantnaam ontvanger nomecliente ragionesociale",
	rolePostcode: "cap",
	roleDate:     "lieferdatum datelivraison fechaentrega leverdatum data dataconsegna dataentrega",
	roleService: "entladezeit abladezeit haltezeit stoppzeit servicedauer entladedauer verweildauer " +
		"tempsservice dureeservice tempsdechargement tempsarret tempssurplace " +
		"tiemposervicio tiempodescarga tiempoparada duracionservicio servicio " +
		"servicetijd lostijd stoptijd duur temposervizio temposcarico tempososta sosta durata servizio " +
		"temposervico tempodescarga tempoparagem tempoparada tempoatendimento duracao servico",
	roleOpens:  startWords + " offnung ouverture apertura abertura",
	roleCloses: endWords + " fermeture cierre chiusura fecho",
	roleWindow: "openinghours lieferfenster lieferzeitfenster offnungszeiten creneaulivraison creneauhoraire " +
		"plagehoraire fenetrehoraire fenetrelivraison horaires ventana ventanahoraria ventanaentrega franja " +
		"franjahoraria tijdvenster tijdvak tijdslot venstertijd finestra finestraoraria finestraconsegna fascia " +
		"fasciaoraria janela janelahoraria janelaentrega janelatempo",
	rolePenalty:  "strafkosten penalite penalizacion boete penale penalidade",
	rolePriority: "prio prioritaet prioriteit priorita prioridade",
	roleVehicles: "erlaubtefahrzeuge vehiculesautorises vehiculospermitidos toegestanevoertuigen veicoliammessi " +
		"veiculospermitidos",
}

const (
	startWords = "start from begin earliest open ab von beginn anfang fruheste fruhestens fruehestens debut de " +
		"apartir apartirde auplustot inicio desde van vanaf vroegste inizio da dalle das"
	endWords = "end to until latest close bis ende spateste spatestens spaetestens fin a jusqua auplustard limite " +
		"hasta final tot eind einde laatste uiterlijk fine alle entro fim ate as"
	idWords = "id nr no n num nummer numero ref code codigo codice"
	// timeWords are what a window or a shift may be called.
	timeWords = "time window timewindow tw zeit uhrzeit zeitfenster heure horaire hora horario tijd ora orario"
)

var orderCompounds = []compound{
	joining(timeWords+" delivery deliverytime deliveryslot slot timeslot arrival visit "+
		"lieferung liefer lieferzeit lieferfenster anlieferung zustellung termin geoffnet "+
		"livraison heurelivraison creneau fenetre plage plagehoraire "+
		"entrega horaentrega ventana ventanahoraria franja franjahoraria "+
		"levering lever levertijd leveren bezorging tijdvenster venster tijdvak "+
		"consegna oraconsegna finestra finestraoraria fascia fasciaoraria janela janelaentrega",
		map[role]string{roleOpens: startWords, roleCloses: endWords}),
	joining("order auftrag auftrags bestell sendungs lieferschein commande pedido bestelling ordine encomenda",
		map[role]string{roleID: idWords}),
}

var looseVehicleHeadings = map[role]string{
	roleID: "kennzeichen immatriculation matricula placa kenteken targa voertuig veicolo veiculo mezzo " +
		"nom naam nome fahrer chauffeur conducteur conductor bestuurder autista motorista nr",
	roleDisplayName: "drivername",
	roleEndAddress:  "zieladresse endadresse adressearrivee direccionfinal eindadres indirizzoarrivo",
	roleCount:       "nombre aantal quantita quantidade",
	roleReturns:     "ruckkehr rueckkehr retour regreso retorno terugkeer ritorno rientro regresso",
	roleShiftStart:  startWords,
	roleShiftEnd:    endWords,
	roleShift:       "arbeitszeit dienstzeit horaires horario turno jornada dienst werktijd werktijden orario",
	roleFixedCost: "festkosten tagessatz coutsfixes fraisfixes costefijo costofijo costesfijos vastekosten " +
		"costofisso costifissi custofixo",
	roleMaxDistance:   "reichweite autonomie autonomia actieradius",
	roleSpeed:         "durchschnittsgeschwindigkeit vitessemoyenne velocidad snelheid velocita velocidade",
	roleBreakDuration: "pausendauer pausenzeit mittagspause dureepause descanso pausa pauze intervalo almoco",
}

// nameHeadings give a vehicle's id or, beside a likelier id, its name.
var nameHeadings = setOf("name vehiclename driver nom naam nome nombre fahrer chauffeur conducteur conductor " +
	"bestuurder autista motorista")

var vehicleCompounds = []compound{
	joining(timeWords+" shift work working arbeits arbeitszeit schicht dienst einsatz service journee travail "+
		"turno jornada trabajo werk werktijd lavoro servizio trabalho expediente",
		map[role]string{roleShiftStart: startWords, roleShiftEnd: endWords}),
	joining("break pause pausen descanso pausa pauze intervalo",
		map[role]string{roleBreakOpens: startWords, roleBreakCloses: "latest bis spatestens auplustard hasta tot ate"}),
	joining("vehicle fahrzeug vehicule vehiculo voertuig veicolo veiculo", map[role]string{roleID: idWords}),
	joining("fahrzeuge vehicules vehiculos voertuigen veicoli veiculos",
		map[role]string{roleCount: "anzahl nombre nb numero cantidad aantal quantidade"}),
	joining("cost costs rate price kosten preis cout prix coste costo precio prijs tarief custo preco", map[role]string{
		roleCostPerKm:   "km perkm prokm jekm parkm aukm porkm alkm kilometer kilometrique",
		roleCostPerMile: "mile permile permi",
		roleCostPerHour: "perhour prostunde jestunde stunde stunden parheure horaire porhora hora peruur uur perora orario",
		roleFixedCost:   "perday protag parjour pordia perdag algiorno",
	}),
	joining("max maximum maximal maximale maximo maxima massimo massima maximaal", map[role]string{
		roleMaxStops:    "stops stopps arrets paradas fermate paragens",
		roleMaxDuration: "arbeitszeit dauer tourdauer duree duracion duur werktijd durata duracao",
		roleMaxDistance: "strecke distanz distance distancia afstand distanza",
	}),
	joining("start depot lager depart deposito almacen salida vertrek partenza partida armazem", map[role]string{
		roleLat: "lat latitude breitengrad latitud breedtegraad latitudine",
		roleLon: "lon lng longitude langengrad longitud lengtegraad longitudine",
	}),
}

// payloadWords name the weight that a vehicle may carry.
const payloadWords = "nutzlast zuladung ladegewicht chargeutile cargautil laadvermogen portata"

// grossWords name a whole weight, which in a sheet of vehicles isn't what they may carry.
var grossWords = setOf("gesamtgewicht bruttogewicht nettogewicht gesamt brutto brut bruto lordo totaalgewicht")

var looseQuantities = byWord(map[dimension]string{
	weight: payloadWords + " masse gesamtgewicht bruttogewicht nettogewicht liefergewicht sendungsgewicht " +
		"abholgewicht totaalgewicht masa massa",
	volume:    "ladevolumen laderaum laadvolume inhoud cubage cubagem",
	"pallets": "palette stellplatze palettenplatze pales palets bancali paletes",
	"crates":  "kisten caisses kratten casse",
	"boxes":   "cajas dozen scatole caixas",
	"cartons": "kartons cartoni",
	"parcels": "packstucke kolli paquetes bultos pakketten colli pacchi pacotes",
	"pieces":  "stuck stueck stk stuckzahl piezas stuks pezzi pz pecas",
	"seats":   "sitzplatze passagers pasajeros passagiers passeggeri passageiros",
	anyLoad:   "anzahl qte cantidad unidades carga aantal hoeveelheid lading ladung quantita carico quantidade qtd",
})

var looseLoadWords = byWord(map[role]string{
	roleDelivery: "lieferung liefergewicht livraison entrega levering consegna",
	rolePickup:   "abholung abholgewicht collecte enlevement ramasse recogida ophalen ritiro recolha coleta",
	roleCapacity: payloadWords + " ladevolumen laderaum laadvolume stellplatze palettenplatze kapazitaet " +
		"ladekapazitat capaciteit capacita capacidade maximale maximal maxima maximo massima massimo",
	"": "gesamt brutto netto brut bruto neto lordo liquido totale totaal nombre nb numero n commande pedido",
})

// countWords name a number of things, which is seldom what a capacity in kilograms is meant to bound.
var countWords = setOf("quantity qty quantite menge anzahl qte cantidad unidades aantal hoeveelheid quantita " +
	"quantidade qtd")

// priorityWords stand for numbers, of which the higher comes first.
var priorityWords = byWord(map[int]string{
	3: "urgent critical highest veryhigh asap dringend eilig sehrhoch urgente critique critica spoed",
	2: "high important hoch wichtig haute haut elevee alta alto hoog hoge",
	1: "normal medium standard mittel normale moyenne moyen media medio normaal gemiddeld",
	0: "low niedrig gering basse bas faible baja bajo laag lage bassa basso baixa baixo",
})

const normalPriority = 1

var answers = byWord(map[bool]string{
	true:  "yes y true 1 x oui ja j si sim wahr vrai verdadero waar vero verdadeiro",
	false: "no n false 0 non nein nee nao falsch faux falso onwaar",
})
