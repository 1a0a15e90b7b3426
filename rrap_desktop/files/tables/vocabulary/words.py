"""Words that qualify a heading, mark a row as no data, or stand in for a value."""

import re

from .spelling import listed, word_set

QUALIFIERS = word_set(
    "unit, each, ea, apiece, piece, component, part, item, device, predicted, calculated, estimated, est, estimate, "
    "demonstrated, observed, measured, field, recorded, rated, nominal, nom, typical, typ, mean, average, avg, point, "
    "expected, quoted, specified, stated, vendor, supplier, datasheet, catalogue, list, net, purchase, approx, "
    "constant, generic, base, basic, value, values, data, dry, excl, ex, vat, the, unitaire, moyen, moyenne, prévu, "
    "prévue, prévisionnel, prévisionnelle, estimé, estimée, nominale, typique, ht, unité, pièce, valeur, achat, "
    "stück, stk, mittel, mittelwert, mittlere, berechnet, berechnete, typisch, netto, wert, unitario, unitaria, "
    "medio, media, previsto, prevista, estimado, estimada, típico, unidad, valor, neto, acquisition, purchasing, "
    "procurement, replacement, capital, initial, buy, retail, sale, selling, quote, hardware, equipment, shipping, "
    "gross, assumed, published, reported, manufacturer, median, most, likely, best, rating, spec, figure, resulting, "
    "equivalent, achieved, standard, material, budgetary, recommended, observé, observée, observées, constatées, "
    "beobachtete, observados, observadas, registrados, ttc, unitário"
)
"""They change nothing: "Predicted MTBF" is an MTBF."""

NARROWING = word_set(
    "lower, upper, low, high, min, max, minimum, maximum, bound, limit, worst, percentile, sd, std, deviation, error, "
    "uncertainty, safe, dangerous, detected, undetected, residual, latent, critical, spurious, dormant, standby, "
    "storage, target, goal, required, allocated, budget, system, old, previous, factor, ratio, share, contribution, "
    "λd, λs, λdu, λdd, λsu, λsd, mttfd, mtbcf, inférieure, supérieure, untere, obere, inferior, superior"
)
"""In a heading, they make it a bound, a share or a goal rather than the figure itself."""
OTHER_THINGS = word_set(
    "repair, maintenance, downtime, outage, labour, labor, operating, running, energy, fuel, start, startup, freight, "
    "delivery, installation, disposal, failure, lifecycle, centre, center, code, class, category, index, rank, score, "
    "saving, savings, break, date, basis, spare, spares, stock, order, ordered, pack, moq, inventory, hand, reel, "
    "réparation, reparatur, wartung, reparación, mantenimiento"
)
"""Beside a word for cost, weight or quantity, they make the column one that a project has no use for."""
OTHER_MEASURES = word_set(
    "km, kilometre, kilometer, mile, miles, cycle, cycles, demand, demands, operations, starts, actuations, "
    "sollicitation, zyklen, schaltspiele, anforderung, ciclos, demanda"
)
"""What a rate can be counted in other than time."""
LIMIT_WORDS = word_set(
    "max, maximum, maximal, maximale, maximales, máximo, máxima, limit, límite, cap, ceiling, budget, allowed, "
    "allowable, allowance, permitted, must, not, exceed, plafond,  available, constraint, zulässig, zulässiges, "
    "autorisé, disponible, verfügbar"
)
"""In the label of a setting, they make a resource's name that of its limit."""
BASE_RATES = word_set("base, basic, generic, reference, ref, λb, λg, λref, λ0")
"""In a heading, they mark a rate that a handbook's factors have yet to be applied to."""
NOT_FITTED = frozenset(
    listed("dnp, dnf, dni, nopop, not fitted, do not fit, do not place, do not populate, nicht bestückt")
)
"""In any cell of a bill's row, in lower case."""
DITTOS = ('"', "''", "〃", "„", "”", "ditto", "idem", "dito", "dto.")

PER = word_set("per, par, pro, je, por")
LEAD_INS = word_set("in, en, of, de, d, von, at, over, for, after, within, à, sur, pour, après, über, nach, bei, für")
"""What may come between a heading and its unit or period."""

CONDITIONS = re.compile(
    r"(?:(?:@|\bat|\bbei|\ba)\s*)?(?:\bt[aj]?\s*=\s*)?[-+]?\b\d{1,3}\s*(?:[°o]\s*[cf]|deg\s*[cf]?|c)\b"
    r"|\b\d\d\s*%\s*(?:cl|ucl|confidence(?: level)?)\b"
    r"|(?:\b(?:per|to|acc\.?|nach|selon|segun)\s+)?\b(?:mil[- ]?(?:hdbk|std)?[- ]?217\w*|telcordia|bellcore"
    r"|sr[- ]?332|sn[- ]?29500|iec[- ]?\d{5}|fides|nprd(?:[- ]?\d+)?|oreda)\b"
    r"|\bground[, ]+(?:benign|fixed|mobile)\b|\bnaval[, ]+(?:un)?sheltered\b"
)
"""The temperature, confidence, handbook or environment that a figure is for."""

LINE_TOTALS = word_set(
    "total, extended, ext, line, sum, subtotal, cumulative, cumulated, accumulated, aggregate, aggregated, totale, "
    "totales, cumulé, cumulées, gesamt, summe, kumulierte, acumuladas"
)
"""In a heading: the figure is for the row's whole quantity."""

TOTALS = word_set(
    "total, totals, subtotal, subtotals, sum, average, mean, totale, totaux, somme, moyenne, gesamt, summe, "
    "gesamtsumme, zwischensumme, insgesamt, gesamtsystem, gesamtanlage, mittelwert, totales, suma, promedio, σ, "
    "aggregate, totaal"
)
EXTREMES = word_set("min, max, minimum, maximum")
STATISTICS = word_set("median, avg, std dev, stdev, standard deviation, count, geometric mean, médiane, mediana")
WHOLES = word_set(
    "system, overall, whole, entire, complete, combined, all, everything, plant, result, système, ensemble, complet, "
    "global, tout, anlage, ergebnis, sistema, assembly, rollup, top, completo, conjunto, todo"
)
TOTAL_FILLERS = word_set(
    "grand, sub, sous, general, of, the, for, du, de, des, del, parts, items, components, unit, assembly, series, "
    "level, modes, failure, failures, rate, fit, fpmh, λ, mtbf, mttf, cost, price, weight, mass, reliability, h, hours"
)
"""A label with a word of TOTALS or WHOLES, and otherwise only these, is that of a total."""

OVERHEADS = word_set("overhead, overheads")
"""In the first or last place of a row's name, as our own bill of materials has it."""

FOOTERS = word_set(
    "note, notes, nb, remark, remarks, comment, comments, source, sources, generated, exported, printed, page, date, "
    "revision, rev, version, issue, author, prepared by, checked by, approved by, reviewed by, prepared, checked, "
    "approved, signature, last updated, updated, copyright, confidential, temperature ambient, ambient temperature, "
    "temperature, confidence, availability, number of parts, number of items, rows, records, printed on, environment, "
    "confidence level, end of report, end of list, remarque, remarques, établi par, vérifié par, auteur, anmerkung, "
    "hinweis, quelle, seite, datum, stand, erstellt von, geprüft von, nota, notas, fuente, página, fecha, autor, "
    "revisado por, elaborado por"
)
"""Labels of rows that are about the table."""

PLACEHOLDERS = word_set(
    "n/a, null, none, nil, nan, tbd, tbc, tba, unknown, not available, not applicable, no data, pending, missing, "
    "poa, on request, call, x, nd, nc, inconnu, sur demande, ka, unbekannt, auf anfrage, desconocido, sd"
)
NOT_GIVEN = word_set("n/a, null")
"""Where a field has a default, these leave it at that."""

BILL_TITLES = re.compile(r"\b(?:bom|bill of materials?|parts count|stuckliste|nomenclature|lista de materiales)\b")
CATALOGUE_TITLES = re.compile(r"\b(?:catalog(?:ue|o)?|katalog|price ?list|preisliste|lista de precios)\b")

OPTION_WORDS = word_set(
    "option, choice, alternative, alt, variant, candidate, type, model, vendor, supplier, offer, bid, quote, grade, "
    "choix, fournisseur, offre, variante, anbieter, angebot, lieferant, opción, alternativa, proveedor, oferta"
)
"""Followed by a number or letter, they name one of the choices that stand side by side."""

GRADES = word_set(
    "standard, basic, premium, economy, budget, heavy, light, small, medium, large, cheap, good, better, best, low, "
    "high, commercial, industrial, military, rugged, sealed, a, b, c, d, 1, 2, 3, 4"
)
"""Names of parts that mark them as versions of one thing."""

EQUIPMENT = (
    "pump, pompe, pumpe, bomba",
    "valve, vanne, ventil, válvula",
    "sensor, transmitter, capteur",
    "motor, moteur",
    "fan, blower, ventilateur, lüfter, ventilador",
    "relay, contactor, relais, relé",
    "controller, plc, automate, steuerung, controlador",
    "compressor, compresseur, kompressor, compresor",
    "filter, filtre, filtro",
    "battery, batterie, batería",
    "supply, psu, alimentation, netzteil",
    "resistor, résistance, widerstand, resistencia",
    "capacitor, condensateur, kondensator, condensador",
    "connector, connecteur, stecker, conector",
    "transformer, transformateur, trafo, transformador",
    "bearing, roulement, lager, rodamiento",
    "gearbox, réducteur, getriebe",
    "cpu, mcu, processor, microcontroller",
    "switch, breaker, schalter, interruptor",
    "diode, diodo, led",
    "transistor, mosfet",
    *listed(
        "inductor, crystal, oscillator, fuse, cable, harness, actuator, heater, inverter, converter, rectifier, "
        "charger, display, screen, keypad, memory, disk, drive, seal, gasket, coupling, shaft, belt, brake, clutch, "
        "gear, spring, turbine, generator, alternator, engine, boiler, burner, chiller, cooler, condenser, exchanger, "
        "radiator, tank, vessel, pipe, hose, nozzle, damper, strainer, regulator, cylinder, solenoid, conveyor, "
        "winch, hoist, mixer, detector, probe, gauge, meter, flowmeter, transducer, thermocouple, thermostat, "
        "encoder, camera, radar, lidar, gyro, antenna, radio, receiver, transceiver, amplifier, modem, router, "
        "gateway, server, computer, firewall, ups, busbar, lamp, laser, alarm, timer, fpga, optocoupler, backplane, "
        "chassis, enclosure, wheel"
    ),
)
"""Kinds of thing, each with its names. Things of different kinds are seldom alternatives to each other."""
KIND_OF_EQUIPMENT = {name: kind for kind, names in enumerate(EQUIPMENT) for name in word_set(names)}

STRATEGIES = {
    **dict.fromkeys(word_set("cold, cold standby, passive, froid, kalt, pasiva"), "standby"),
    **dict.fromkeys(word_set("hot, hot standby, actif, aktiv, activa, activo"), "active"),
}
LIFE_MODELS = dict.fromkeys(
    word_set("exp, constant, constant rate, random, exponentielle, exponentiell, exponencial"), "exponential"
)
"""Other names for the models in `lives`."""
