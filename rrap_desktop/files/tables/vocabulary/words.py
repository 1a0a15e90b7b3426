"""Words that qualify a heading, mark a row as no data, or stand in for a value."""

import re

from .spelling import word_set

QUALIFIERS = word_set(
    "unit, each, ea, apiece, piece, component, part, item, device, predicted, calculated, estimated, est, estimate, "
    "demonstrated, observed, measured, field, recorded, rated, nominal, nom, typical, typ, mean, average, avg, point, "
    "expected, quoted, specified, stated, vendor, supplier, datasheet, catalogue, list, net, purchase, approx, "
    "constant, generic, base, basic, value, values, data, dry, excl, ex, vat, the, "
    "unitaire, moyen, moyenne, prévu, prévue, prévisionnel, prévisionnelle, estimé, estimée, nominale, typique, ht, "
    "unité, pièce, valeur, achat, stück, stk, mittel, mittelwert, mittlere, berechnet, berechnete, typisch, netto, "
    "wert, unitario, unitaria, medio, media, previsto, prevista, estimado, estimada, típico, unidad, valor, neto"
)
"""They change nothing: "Predicted MTBF" is an MTBF."""

PER = word_set("per, par, pro, je, por")
LEAD_INS = word_set("in, en, of, de, d, von, at, over, for, after, within, à, sur, pour, après, über, nach, bei, für")
"""What may come between a heading and its unit or period."""

CONDITIONS = re.compile(
    r"(?:(?:@|\bat|\bbei|\ba)\s*)?(?:\bt[aj]?\s*=\s*)?[-+]?\b\d{1,3}\s*(?:[°o]\s*[cf]|deg\s*[cf]?|c)\b"
    r"|\b\d\d\s*%\s*(?:cl|ucl|confidence(?: level)?)\b"
    r"|(?:\b(?:per|to|acc\.?|nach|selon|segun)\s+)?\b(?:mil[- ]?(?:hdbk|std)?[- ]?217\w*|telcordia|bellcore"
    r"|sr[- ]?332|sn[- ]?29500|iec[- ]?\d{5}|fides|nprd(?:[- ]?\d+)?|oreda)\b"
)
"""The temperature, confidence or handbook that a figure is for."""

LINE_TOTALS = word_set(
    "total, extended, ext, line, sum, subtotal, cumulative, cumulated, accumulated, aggregate, aggregated, totale, "
    "totales, cumulé, cumulées, gesamt, summe, kumulierte, acumuladas"
)
"""In a heading: the figure is for the row's whole quantity."""

TOTALS = word_set(
    "total, totals, subtotal, subtotals, sum, average, mean, totale, totaux, somme, moyenne, gesamt, summe, "
    "gesamtsumme, zwischensumme, insgesamt, gesamtsystem, gesamtanlage, mittelwert, totales, suma, promedio"
)
WHOLES = word_set(
    "system, overall, whole, entire, complete, combined, all, everything, plant, result, système, ensemble, complet, "
    "global, tout, anlage, ergebnis, sistema, completo, conjunto, todo"
)
TOTAL_FILLERS = word_set(
    "grand, sub, sous, general, of, the, for, du, de, des, del, parts, items, components, unit, assembly, series, "
    "level, failure, rate, fit, fpmh, λ, mtbf, mttf, cost, price, weight, mass, reliability, h, hours"
)
"""A label with a word of TOTALS or WHOLES, and otherwise only these, is that of a total."""

OVERHEADS = word_set("overhead, overheads")
"""In the first or last place of a row's name, as our own bill of materials has it."""

FOOTERS = word_set(
    "note, notes, nb, remark, remarks, comment, comments, source, sources, generated, exported, printed, page, date, "
    "revision, rev, version, issue, author, prepared by, checked by, approved by, reviewed by, prepared, checked, "
    "approved, signature, last updated, updated, copyright, confidential, temperature ambient, ambient temperature, "
    "environment, confidence level, end of report, end of list, remarque, remarques, établi par, vérifié par, auteur, "
    "anmerkung, hinweis, quelle, seite, datum, stand, erstellt von, geprüft von, nota, notas, fuente, página, fecha, "
    "autor, revisado por, elaborado por"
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
    *("inductor", "crystal", "fuse", "cable", "actuator", "heater", "inverter", "display", "memory", "disk", "seal"),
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
