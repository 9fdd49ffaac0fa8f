"""Titles that planners and their ERP systems give to columns, in English, German, French and Spanish.

They stand in lower case, without accents, units and words such as "no", "de" or "standard".
"""

import re

REMARK = "remark"
ORDERS = (
    "work order, production order, manufacturing order, shop order, prod order, wo, auftrag, fertigungsauftrag, aufnr, "
    "ordre fabrication, orden fabricacion, orden trabajo, orden produccion, fa"
)
"""They name the job, unless a column of parts stands beside them."""
TIMES = {
    "": "time, duration, processing time, process time, proc time, processing, operation time, op time, task time, "
    "likely, likely time, most likely, most likely time, zeit, dauer, bearbeitungszeit, bearbeitung, duree, temps, "
    "temps operatoire, temps operation, tiempo, duracion, tiempo proceso, tiempo operacion, tempo, durata, "
    "min time, minimum time, time min, time minimum, min duration, minimum duration, mindestzeit, min zeit, zeit min, "
    "temps min, temps mini, duree min, duree mini, tiempo min, tiempo minimo, dwell time, soak time, immersion time, "
    "manual duration, bearbeiten, verweilzeit, tauchzeit, vorgabewert",
    "run": "run, run time, runtime, running time, machine time, mach time, mch time, machine run time, machining time, "
    "standard time, std time, prod standard, production standard, prod std, run standard, run std, production time, "
    "laufzeit, maschinenzeit, vorgabezeit, fertigungszeit, temps machine, temps usinage, temps execution, "
    "temps fabrication, temps gamme, execution, tiempo maquina, tiempo ejecucion, tiempo mecanizado, "
    "tiempo fabricacion, tiempo estandar, ejecucion, hauptzeit",
    "cycle": "cycle time, cycle, ct, shot time, zykluszeit, taktzeit, temps cycle, tiempo ciclo, ciclo",
    "piece": "piece time, unit time, unit run time, time each, run each, stuckzeit, einzelzeit, te, temps unitaire, "
    "temps piece, tu, tiempo unitario, tiempo pieza",
    "lot": "lot time, fixed time, fixed run time, loszeit, fixe zeit, temps fixe, tiempo fijo",
    "load": "batch time, chargenzeit",
}
"""By what the time is for."""
RATES = (
    "rate, run rate, production rate, prod rate, output, output rate, throughput, speed, run speed, production, "
    "capacity, leistung, ausbringung, durchsatz, cadence, debit, cadencia, produccion, velocidad, tasa, ritmo"
)
"""They are the time, if their title says per what."""
AMOUNTS = (
    "volume, usage, sales, units, parts, required, req, need, orders, order qty, stuck, stk, stuckzahl, absatz, "
    "verbrauch, volumen, ventes, consommation, piezas, unidades, uds, ventas, consumo"
)
"""They are the demand, if their title says per what, as are the titles of a quantity."""
SYNONYMS = {
    "job": "job, part, product, item, article, sku, part type, product type, job type, workpiece, teil, produkt, "
    f"artikel, piece, produit, producto, pieza, trabajo, articulo, matnr, sachnummer, bauteil, pn, werkstuck, "
    f"erzeugnis, parte, p per n, {ORDERS}",
    "step": "step, operation, op, oper, opn, opr, seq, sequence, op seq, opr seq, oper seq, operation seq, "
    "operation sequence, operation order, task, stage, position, pos, routing step, process step, activity, "
    "operation per activity, schritt, arbeitsgang, arbeitsschritt, arbeitsfolge, vorgang, vrg, vornr, ag, avo, "
    "etape, phase, paso, operacion, fase, secuencia, etapa, posicion",
    "machine": "machine, work center, work centre, workcenter, workcentre, work ctr, work cntr, wrk ctr, wc, resource, "
    "resource group, resource grp, machine center, machine group, workstation, work station, station, equipment, "
    "mach, mc, m per c, tank, bath, maschine, arbeitsplatz, arbpl, anlage, ressource, bad, poste, poste charge, "
    "poste travail, centre charge, cuve, bain, maquina, centro trabajo, puesto trabajo, recurso, cuba, tanque, "
    "macchina, machine tool, werkzeugmaschine, machine outil, maquina herramienta, "
    "arbplatz, betriebsmittel, becken, bano, estacion, puesto",
    "time": ", ".join(TIMES.values()),
    "quantity": "quantity, qty, copies, pieces, pcs, count, menge, anzahl, quantite, qte, cantidad, cant, "
    "nombre pieces, nb pieces, numero piezas, anzahl teile",
    "max_time": "max time, maximum time, time max, time maximum, max duration, maximum duration, duration max, "
    "longest stay, max stay, max zeit, zeit max, maximalzeit, hochstzeit, max dauer, dauer max, temps max, temps maxi, "
    "duree max, duree maxi, tiempo max, tiempo maximo",
    "transport": "transport, transport time, transport in, move time, travel, travel time, empty travel, "
    "empty travel time, transfer time",
    "transport_out": "transport out, transport out time",
    "optimistic": "optimistic, optimistic time, optimistic duration, best case",
    "pessimistic": "pessimistic, pessimistic time, pessimistic duration, worst case",
    "setup": "setup, setup time, set time, su time, machine setup, machine setup time, setting time, changeover, "
    "changeover time, make ready, prep time, preparation time, rustzeit, rusten, rust, tr, umrustzeit, einrichtzeit, "
    "reglage, temps reglage, preparation, temps preparation, temps changement, changement serie, preparacion, "
    "tiempo preparacion, tiempo cambio, tiempo ajuste, tiempo setup, temps setup, umrusten, einrichten, mise en route, "
    "puesta a punto, alistamiento, mise en train, vorbereitung",
    "teardown": "teardown, teardown time, abrustzeit, abrusten, temps demontage, tiempo desmontaje",
    "lot": "lot size, lot qty, lot quantity, batch size, batch qty, batch quantity, run size, run qty, run quantity, "
    "job size, pieces per lot, pcs per lot, parts per lot, qty per lot, pieces per batch, pcs per batch, "
    "parts per batch, qty per batch, losgrosse, losgr, losmenge, fertigungslos, chargengrosse, taille lot, "
    "quantite lot, quantite par lot, qte lot, tamano lote, cantidad lote, cantidad por lote, piezas por lote",
    "batch": "cavities, cavity, cavity count, mould cavities, mold cavities, kavitaten, kavitat, nester, formnester, "
    "fachzahl, empreintes, cavidades",
    "capacity": "oven capacity, furnace capacity, kiln capacity, batch capacity, load capacity, rack capacity, "
    "max load, oven load, load size, oven places, ofenkapazitat, ofenplatze, capacite four, capacidad horno",
    "order": "sales order, customer order, purchase order, po, so, kundenauftrag, commande, pedido",
    "order_qty": "order qty, order quantity, ordered qty, qty ordered, quantity ordered, order size, job qty, "
    "job quantity, wo qty, work order qty, prod qty, production qty, production quantity, operation quantity, "
    "operation qty, op qty, quantity to produce, qty to make, qty released, auftragsmenge, vorgangsmenge, "
    "bestellmenge, fertigungsmenge, stuckzahl, quantite commandee, quantite a produire, qte commandee, "
    "cantidad pedida, cantidad pedido, cantidad a producir, cantidad a fabricar, quantite lancement, quantite lancee",
    "demand": "demand, demand qty, demand quantity, customer demand, forecast, forecast qty, requirement, bedarf, "
    "bedarfsmenge, nachfrage, demande, besoin, prevision, demanda, necesidad",
    "base": "base quantity, base qty, basis qty, per, per qty, per quantity, process quantity, process qty, "
    "time per, run time per, time base, zeitbasis, "
    "std basis, basismenge, bezugsmenge, bmsch, quantite base, qte base, cantidad base",
    "family": "product family, part family, item family, setup family, setup group, changeover family, "
    "changeover group, product group, familie, produktfamilie, teilefamilie, rustfamilie, rustgruppe, produktgruppe, "
    "famille, famille produit, famille article, familia, familia producto",
    "units": "machine count, machine qty, machine quantity, qty machines, parallel machines, identical machines, "
    "machines available, available machines, parallel units, machine units, maschinenanzahl, "
    "total machines, maschinenzahl, einzelkapazitaten",
    "operator": "operator, worker, employee, person, staff, technician, assigned to, labor resource, labour resource, "
    "personal, bediener, mitarbeiter, werker, operateur, ouvrier, operario, operador, trabajador, machinist, "
    "personnel, operated by, bedienperson, maschinenfuhrer, arbeiter, operatrice, empleado, operative, staff member, "
    "done by, performed by, employe",
    "setter": "setter, setup operator, einrichter, regleur, preparador, ajustador",
    "tool": "tool, tooling, fixture, jig, die, mould, mold, prt, werkzeug, vorrichtung, fhm, outil, outillage, moule, "
    "herramienta, utillaje, molde, die set, fertigungshilfsmittel, spannvorrichtung, gabarit, troquel, util",
    "version": "version, routing version, route version, production version, prod version, revision, rev, "
    "routing revision, routing rev, routing variant, routing alternative, alternative routing, alternate routing, "
    "alt routing, alt route, alternative route, alternate route, alt method, group counter, plnal, variant, variante, "
    "arbeitsplanversion, planversion, fertigungsversion, plangruppenzahler, arbeitsplanalternative, version gamme, "
    "gamme alternative, version ruta, ruta alternativa",
    "from": "from, from job, from part, from product, job from, job before, before, previous, previous job, prev job, "
    "predecessor, from machine, from station, from place, from location, from family, origin, source, von, de, desde",
    "to": "to, to job, to part, to product, job to, job after, after, next, next job, successor, to machine, "
    "to station, to place, to location, to family, destination, target, nach, vers, hasta, hacia",
    "from_step": "from step, from operation",
    "to_step": "to step, to operation",
    "lag": "lag, time lag, lag time, delay",
    "unit": "unit, time unit, uom, unit measure, std format, time basis, basis, einheit, zeiteinheit, unite, "
    "unite temps, unidad, unidad tiempo",
    "setting": "setting, parameter",
    REMARK: "remark, remarks, note, notes, comment, comments, description, help, bemerkung, bezeichnung, beschreibung, "
    "kurztext, designation, libelle, commentaire, descripcion, comentario, observaciones",
}
"""Further titles of some columns. Each of Rondo's own columns is known by its name too."""
GUESSES = {
    **dict.fromkeys(("order", "ordre", "orden", "of", "name", "material", "recipe", "rezept", "recette"), ("job",)),
    **dict.fromkeys(("receta", "reference", "referencia", "routing", "route", "arbeitsplan", "gamme"), ("job",)),
    "process": ("step",),
}
"""Titles that take the first of their meanings that no other column has."""
FALLBACKS = {
    "job": "component, assembly, model, modele, modell, modelo, composant, componente, stock, code, codigo, ref",
    "machine": "cell, work cell, line, production line, linie, zelle, ligne, ilot, linea, celda, equipo, equipement",
}
"""Titles that have this meaning only beside times, and if nothing else has it. The likeliest comes first."""
WORDS = {
    "aside": "of, in, en, on, a, the, how, line, used, needed, required, assigned, shared, benotigt, benotigtes, "
    "zugeordnet, requis, affecte, utilise, asignado, requerido, std, standard, estandar, planned, plan, soll, "
    "estimated, est, average, avg, default, nominal, allowance, main, primary, haupt, principal, principale",
    "name": "name, id, code, nom, codigo, ref",
    "number": "no, nr, n, num, number, nummer, numero, nro, nombre",
    "quantity": "many, nb, nbre, zahl",
    "like": "parallel, identical, installed, available, equal, gleich, identisch, verfugbar, identique, disponible, "
    "paralelo, paralela, identica, igual",
    "machines": "lines, cells, linien, lignes, lineas, equipos",
    "group": "group, pool, gruppe, groupe, grupo",
    "family": "family, familie, famille, familia",
    "series": "lot, batch, los, lote, serie",
    "size": "size, grosse, taille, tamano, tam",
    "pieces": "pieces, pcs, parts, stuck, stk, teile, uds",
    "each": "each, unit, units, unitaire, unitario, unites, unidades",
    "per": "per, pro, je, par, por",
    "time": "t, tm",
    "run": "machining, usinage, mecanizado, corrida, lauf, ausfuhrung",
    "work": "work, process, production, manufacturing, mfg, prod, arbeit, fertigung, produktion, prozess, fabrication, "
    "lancement, traitement, proceso, procesamiento, produccion, fabricacion, tratamiento, trabajo, travail",
    "setup": "change, change over, wechsel, changement, chgt, cambio, ajuste, configuracion",
}
"""Words that make a title together with others, by their sense."""
SHORT = {
    **{"tps": "temps", "tpo": "tiempo", "masch": "maschine", "maq": "maquina", "wkz": "werkzeug", "anz": "anzahl"},
    **{"bearb": "bearbeitung", "prepa": "preparation", "cod": "codigo", "s per u": "setup", "m per c": "machine"},
}
TIME_WORDS = r"\b(time|duration|temps|duree|tiempo|duracion)\b|zeit\b|dauer\b"
HARMLESS = (
    r"[$€£¥]|\bpH\b|cost(?!ing)|price|wage|kosten|preis|lohn|\b(cout|prix|precio|tarif\w*|eur|usd|gbp|value|burden|overhead|"
    r"(hourly|labou?r|machine|setup|shop) rate|desc\w*|text|notes?|comments?|remarks?|instructions?|sheet|doc\w*|"
    r"dates?|datum|fecha|due|deadline|start(?!.?up)|end|finish|begin|ende|debut|fin|inicio|"
    r"created|changed|updated|modified|"
    r"valid|lead|actual|act|ist|reel|real|cum\w*|remaining|completed?|confirmed|reported|stock|"
    r"(total|sum|gesamt)(?! ?(qty|quantity|demand|menge|bedarf))\w*|"
    r"on hand|inventory|weight|kg|mm|temp|temperature?|status|(?<!tool )type|class|location|supplier|vendor|"
    r"(time)?stamp|uhrzeit|drawing|life|zone|speed(?! factor)|feed|rpm|colou?r|plant|priority|prio|planner|category|"
    r"customer(?! (demand|forecast|qty|order)))\b|set ?up (no|number|id|code)|termin|liefer|entrega|livraison|"
    r"delivery|\blate\b|durchlauf|bestand|gewicht|bezeichnung|beschreibung|zeichnung"
)
"""A pattern for the titles of columns that change no schedule."""


def key_of(words: str) -> str:
    """The same for "rüst zeit" and "ruestzeit"."""
    return re.sub("(?<=[aou])e", "", words.replace(" ", ""))


def keys_of(titles: str) -> set[str]:
    return set(map(key_of, titles.split(", ")))
