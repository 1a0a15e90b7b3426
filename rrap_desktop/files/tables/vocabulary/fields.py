"""What a column can hold, and the headings that say so, in English, French, German, Spanish and a few more."""

from typing import Literal, NamedTuple

from ....model.resources import BUILT_IN
from .spelling import combined, listed, squashed, word_set

Dimension = Literal["text", "number", "count", "rate", "time", "fraction", "probability", "amount", "scaled"]
"""A probability is over a period. An amount is of a resource. Only α is scaled: it is far below 1, as a rate is."""


class Field(NamedTuple):
    """A symbol is a heading that can mean other things too, so the rest of the table must bear it out."""

    label: str
    dimension: Dimension
    headings: str = ""
    symbols: str = ""
    resource: str = ""


_NUMBERS = "id, no, nr, number, index"
_BLOCKS = "sub, subsystem, subsistema, sous-système, teilsystem, stage, block"
_ASSEMBLIES = "assembly, subassembly, board, module, pcb, baugruppe, ensemble, carte, conjunto"
_OPTIONS = "model, option, choice, alternative, type, variant"
_COUNTS = "number, no, nr, nb, num, #"
_MOST, _LIMIT = "max, maximum, limit", "limit, max, budget"

FIELDS: dict[str, Field] = {
    "id": Field(
        "Subsystem id", "text", combined("-, subsystem, stage, block", _NUMBERS) + "i, #, pos, position, line, item no"
    ),
    "name": Field(
        "Subsystem name",
        "text",
        combined(f"{_BLOCKS}, component, equipment, item, element, device", "-, name", "-, s")
        + "name, label, nom, nombre, nome, composant, équipement, appareil, komponente, bauteil, gerät, componente, "
        "equipo, elemento, dispositivo, equipamento, onderdeel, matériel, betriebsmittel, asset, machine, function",
    ),
    "part": Field(
        "Part name",
        "text",
        combined(f"part, {_OPTIONS}", "-, name, type")
        + combined(_OPTIONS, "no, number, id")
        + "component type, component choice, product, product name, candidate, pièce, modèle, produit, choix, teil, "
        "modell, typ, produkt, variante, pieza, modelo, producto, opción, alternativa",
    ),
    "description": Field(
        "Description",
        "text",
        "description, item description, désignation, bezeichnung, benennung, beschreibung, descripción, denominación",
    ),
    "maker": Field(
        "Maker",
        "text",
        combined("maker, manufacturer, vendor, supplier, brand", "-, name")
        + "make, mfr, mfg, oem, fabricant, fournisseur, marque, hersteller, lieferant, fabricante, proveedor, marca",
    ),
    "part_number": Field(
        "Part number",
        "text",
        combined("part, manufacturer part, mfr part, order, article, catalogue, catalog", "no, number, id, code, #")
        + "p/n, mpn, sku, référence fabricant, numéro de pièce, teilenummer, artikelnummer, artikel-nr, "
        "bestellnummer, sachnummer, número de pieza, número de parte",
    ),
    "source": Field("Source of the figures", "text", "source, data source, quelle, datenquelle, fuente"),
    "quantity": Field(
        "Quantity",
        "count",
        combined("quantity, qty", "-, required, needed, used, installed, per board, per system, per assembly")
        + combined(
            _COUNTS, "off, used, installed, fitted, reqd, per board, per assembly, per system, in system, in series"
        )
        + combined(_COUNTS, "of", "units, parts, items, components, pieces, devices, instances")
        + combined("units, pieces, pcs", "used, fitted, per system, per board, per assembly, in series")
        + "count, part count, parts count, qnty, pcs, pieces, units installed, installed, how many, multiplicity, "
        "quantité, qté, nb, nbre, anzahl, menge, stück, stückzahl, stk, cantidad, cant, unidades, uds, anz, fitted, "
        "instances, nos, quant, stck, copies, number required, no required, component count, unit count, item count, "
        "nombre d'unités, nombre de pièces, número de unidades, número de piezas, quantità, qtà, quantidade, qtd, "
        "qtde, aantal, antal, ilość",
        "n, units, amount, multiplier, usage, occurrences",
    ),
    "designators": Field(
        "Designators", "text", "designator, designators, reference designator, reference designators, ref des, repère"
    ),
    "failure_rate": Field(
        "Failure rate",
        "rate",
        combined("failure, fail, hazard", "rate, rates")
        + combined("taux de", "défaillance, défaillances, panne, pannes")
        + combined("tasa de, índice de", "fallo, fallos, falla, fallas, averías")
        + "λ, λi, λp, rate λ, failure frequency, failures in time, ausfallrate, ausfallraten, fehlerrate, "
        "failure intensity, rate of failure, frequency of failure, rocof,  fault rate, ausfallhäufigkeit, "
        "frecuencia de fallos, fréquence de défaillance, tasso di guasto, taxa de falha, taxa de falhas, "
        "faalfrequentie, storingsfrequentie",
        "rate, rates, fr",
    ),
    "mtbf": Field(
        "MTBF",
        "time",
        combined("-, mean", "time, operating time, hours, years, days", "between, to", "failure, failures")
        + combined("average, expected", "life, lifetime")
        + combined("tiempo medio entre", "fallos, fallas, averías")
        + combined("temps moyen entre", "pannes, défaillances")
        + "mtbf, mttf, mtbf/mttf, mttf/mtbf, mean life, mean lifetime, tmef, temps moyen de bon fonctionnement, "
        "durée de vie moyenne, mittlere lebensdauer, mittlerer ausfallabstand, vida media, "
        "mittlere betriebsdauer zwischen ausfällen, mittlere zeit zwischen ausfällen, mittlere zeit bis zum ausfall, "
        "temps moyen avant défaillance, temps moyen avant panne, tiempo medio hasta el fallo, life expectancy, "
        "horas entre fallos, tempo medio tra guasti, tempo médio entre falhas",
    ),
    "reliability": Field(
        "Unit reliability",
        "probability",
        "reliability, mission reliability, survival, survival probability, probability of survival, R(t), "
        "probability of success, success probability, fiabilité, zuverlässigkeit, überlebenswahrscheinlichkeit, "
        "fiabilidad, confiabilidad, probabilité de survie, probabilidad de supervivencia, chance of survival, "
        "probability of no failure, affidabilità, confiabilidade, betrouwbaarheid",
        "r, ri, rj, rij",
    ),
    "unreliability": Field(
        "Failure probability",
        "probability",
        combined("failure, fail", "probability, prob, chance, likelihood")
        + combined("probability, prob, chance, likelihood, risk, p", "-, of", "failure, failing, fail")
        + combined("probabilité de", "défaillance, panne")
        + combined("probabilidad de", "fallo, falla, avería")
        + "unreliability, pof, F(t), Q(t), défiabilité, ausfallwahrscheinlichkeit, ausfallwahrsch",
        "q, pf",
    ),
    "failures": Field(
        "Failures seen",
        "number",
        combined("-, number of, no of, #, n", "failures, fails, faults, breakdowns, failed units, failed items")
        + combined("-, nombre de, nb de", "défaillances, pannes")
        + combined("-, número de, no de", "fallos, fallas, averías")
        + "failure count, fail, fails, failed, number failed, units failed, rejects, returns, failure events, "
        "ausfälle, anzahl ausfälle, anzahl der ausfälle, störungen, guasti, falhas",
        "events, incidents, removals",
    ),
    "hours": Field(
        "Time in service",
        "time",
        combined(
            "-, operating, running, run, service, test, unit, device, exposure, field, observation, fleet, flight",
            "hours, time",
        )
        + combined("operating, service, unit, device, drive, component, equipment, exposure", "years, days")
        + combined("hours, time, years", "in service, in operation, of operation, of service, run, on test, observed")
        + combined("heures de, temps de", "fonctionnement, service")
        + combined("horas de, tiempo de", "funcionamiento, operación, servicio")
        + "period, time period, observation period, période, zeitraum, periodo, exposure, uptime, heures, "
        "betriebsstunden, betriebsjahre, betriebszeit, laufzeit, stunden, horas",
    ),
    "population": Field("Units observed", "count", "population, fleet, fleet size, sample size, units in service"),
    "factor": Field(
        "Factor on the rate",
        "number",
        combined("quality, environment, environmental, temperature, stress, correction, π", "factor", "-, πq, πe, πt")
        + "πq, πe, πt, πs, πl, piq, pie, pit",
    ),
    "mode": Field("Failure mode", "text", "failure mode, mode de défaillance, ausfallart, fehlerart, modo de fallo"),
    "share": Field(
        "Failure mode's share",
        "text",
        combined("-, mode, failure mode", "share, ratio, fraction, percentage, probability")
        + "mode distribution, failure mode distribution, failure distribution, fmd, répartition, anteil, reparto",
    ),
    "level": Field("Level in the bill", "text", "level, lvl, bom level, indenture, niveau, ebene, stufe, nivel"),
    "life": Field("Life model", "text", "life model, life distribution, distribution, loi, verteilung, distribución"),
    "shape": Field(
        "Shape of the life",
        "number",
        combined("weibull", "shape, β, slope, shape β, shape parameter, shape factor, m, k")
        + "shape, shape parameter, shape factor, life shape, forme, paramètre de forme, formparameter, formfaktor, "
        "forma, parámetro de forma",
    ),
    "eta": Field(
        "Characteristic life η",
        "time",
        combined("weibull", "scale, η, α, scale η, scale parameter")
        + "η, scale η, scale parameter η, characteristic life, vie caractéristique, charakteristische lebensdauer, "
        "vida característica",
        "scale, scale parameter",
    ),
    "b10": Field("B10 life", "time", combined("b10, l10, l10h", "-, life") + "durée de vie b10, b10 lebensdauer"),
    "repair_time": Field(
        "Repair time",
        "time",
        combined("mean time to, time to", "repair, restore, restoration, recovery")
        + "mttr, mdt, repair time, repair, restoration time, mean down time, temps de réparation, "
        "durée de réparation, reparaturzeit, reparaturdauer, instandsetzungszeit, tiempo de reparación, time to fix, "
        "downtime per failure, outage duration, repair duration, repair hours",
    ),
    "repair_rate": Field("Repair rate", "rate", "repair rate, taux de réparation, reparaturrate, tasa de reparación"),
    "cost": Field(
        "Unit cost",
        "amount",
        "cost, costs, price, prices, msrp, capex, investment, spend, spending, funds,  prix, coût, tarif, preis, "
        "preise, kosten, stückpreis, einzelpreis, listenpreis, stückkosten, precio, precios, coste, costo, "
        "anschaffungskosten, anschaffungspreis, einkaufspreis, kaufpreis, nettopreis, p.u., prix d'achat, "
        "coût d'achat, coût d'acquisition, precio de compra, coste de adquisición, pvp, prezzo, custo, preço, prijs, "
        "pris, cena",
        "c, ci, cj, cij",
        resource="cost",
    ),
    "w": Field(
        "Weight",
        "amount",
        "weight, weights, mass, masses, wt, poids, masse, gewicht, gewichte, peso, pesos, masa",
        "w, wi, wij",
        resource="weight",
    ),
    "v": Field("Volume", "amount", "volume, volumes, vol, volumen", "v, vi, vij", resource="volume"),
    "power": Field(
        "Power",
        "amount",
        combined("-, electrical, input", "power", "-, draw, consumption, use, demand, rating, input")
        + "consumption, wattage, puissance, puissance absorbée, consommation, leistung, leistungsaufnahme, "
        "nennleistung, verbrauch, potencia, consumo",
        resource="power",
    ),
    "heat": Field("Heat", "amount", "heat, heat load, heat output, heat dissipation, abwärme", resource="heat"),
    "area": Field("Area", "amount", "floor area, floor space, board area, grundfläche, superficie", resource="area"),
    "rack": Field("Rack space", "amount", "rack space, rack units, rack height, höheneinheiten", resource="rack"),
    "resource": Field("A resource, named by its heading", "amount"),
    "unit": Field(
        "Unit of the column before it",
        "text",
        "unit, uom, unit of measure, currency, unité, devise, monnaie, einheit, währung, unidad, moneda",
    ),
    "alpha": Field("α", "scaled", combined("-, cost", "α, alfa", "-, i")),
    "beta": Field("β", "number", combined("-, cost", "β", "-, i")),
    "wv2": Field("w·v²", "number", combined("w, wi, weight", "-, x", "v, vi, volume", "2, square, squared", "-, i")),
    "strategy": Field("Strategy", "text", "strategy, redundancy strategy, stratégie, estrategia"),
    "required": Field("Units required", "count", combined("-, units", "required", "-, k, units") + "needed", "k"),
    "dormancy": Field("Dormancy", "fraction", "dormancy, dormancy factor"),
    "common_cause": Field(
        "Common cause", "fraction", combined("common cause, ccf", "-, fraction, factor, β") + "β factor, cause commune"
    ),
    "n_min": Field("n min", "count", "n min, min n, min units, minimum units"),
    "n_max": Field("n max", "count", "n max, max n, max units, maximum units"),
    "r_min": Field("r min", "fraction", "r min, min r, min reliability, minimum reliability"),
    "r_max": Field("r max", "fraction", "r max, max r, max reliability, maximum reliability"),
    "volume_limit": Field(
        "Volume limit",
        "amount",
        combined("volume, v", _LIMIT, "-, v") + combined(_MOST, "volume, v") + "limite de volume, límite de volumen",
        resource="volume",
    ),
    "cost_limit": Field(
        "Cost limit",
        "amount",
        combined("cost, c", _LIMIT, "-, c")
        + combined(_MOST, "cost, c, budget")
        + "budget, budget limit, cost cap, cost ceiling, spending limit, coût maximal, limite de coût, kostengrenze, "
        "kostenlimit, kostenobergrenze, kostenrahmen,  presupuesto, límite de coste, coste máximo",
        resource="cost",
    ),
    "weight_limit": Field(
        "Weight limit",
        "amount",
        combined("weight, mass, w", _LIMIT, "-, w")
        + combined(_MOST, "weight, mass, w")
        + "poids maximal, masse maximale, limite de poids, gewichtsgrenze, höchstgewicht, peso máximo, límite de peso",
        resource="weight",
    ),
    "power_limit": Field(
        "Power limit",
        "amount",
        "power limit, power budget, limite de puissance, leistungsgrenze, límite de potencia",
        resource="power",
    ),
    "mission_time": Field(
        "Mission time",
        "time",
        combined("mission", "-, time, length, duration, life, period")
        + combined("durée de, temps de, duración de, tiempo de", "-, la", "mission, misión")
        + "missionszeit, missionsdauer, einsatzdauer, einsatzzeit",
    ),
    "target": Field(
        "Required reliability",
        "fraction",
        combined("reliability", "target, goal, requirement")
        + combined("target, required", "reliability")
        + "objectif de fiabilité, zuverlässigkeitsziel, fiabilidad objetivo",
    ),
}

RATE_FIELDS = ("failure_rate", "mtbf", "reliability", "unreliability", "failures", "eta", "b10")
"""Those from which a part's failure rate follows."""
NAME_FIELDS = ("id", "name", "part", "description", "part_number")
LIMIT_FIELDS = ("volume_limit", "cost_limit", "weight_limit", "power_limit")
SETTING_FIELDS = (*LIMIT_FIELDS, "mission_time", "target")
SUBSYSTEM_FIELDS = ("strategy", "required", "dormancy", "common_cause", "n_min", "n_max", "r_min", "r_max")
CURVE_FIELDS = ("alpha", "beta", "wv2", "w", "v")
BUILT_IN_FIELDS = dict(zip(BUILT_IN, ("v", "cost", "w"), strict=True))

HEADINGS = {squashed(each): key for key, field in FIELDS.items() for each in listed(field.headings)}
SYMBOLS = {squashed(each): key for key, field in FIELDS.items() for each in listed(field.symbols)}

_MISSION_LABELS = (
    "t, operating time, operating period, service life, design life, lifetime, time horizon, horizon, period, time, "
    "operating life, required life, useful life, design lifetime, evaluation period, analysis period, duration, "
    "planning horizon, study period, betriebsdauer, betrachtungszeitraum, nutzungsdauer, durée, duración, periodo"
)
SETTING_LABELS = {
    **dict.fromkeys(word_set(_MISSION_LABELS), "mission_time"),
    **dict.fromkeys(word_set("max power, maximum power, available power, power available"), "power_limit"),
}
"""What labels mean in a line of their own above a table, though not as headings."""

BLOCK_HEADINGS = word_set(combined(_BLOCKS, "-, name", "-, s"))
"""Names of places in a system, rather than of the things in them."""
ASSEMBLY_HEADINGS = word_set(_ASSEMBLIES)
"""Names of things that are built from all the rows under them."""
OPTION_HEADINGS = word_set(
    combined("option, choice, alternative, variant, candidate", "-, name, no, number, id")
    + "component choice, choix, variante, opción, alternativa"
)
"""Names of parts of which one is chosen."""
MODEL_HEADINGS = word_set(combined("model, product, modèle, produit, modell, produkt, modelo, producto", "-, name, no"))
"""Names of what a vendor sells."""
TYPE_HEADINGS = word_set("type, typ, component type, part type")
"""They name a part only if nothing else does."""

PRICES = word_set("price, prix, preis, precio")
"""Unlike a cost, a price is nearly always that of buying the part."""
ROW_NUMBERS_OR_COUNTS = word_set("number, no, nr, #, nombre")

CLUES = {
    **dict.fromkeys(word_set("mtbf, mttf, mttfd, mtbcf, mtbur"), "mtbf"),
    **dict.fromkeys(word_set("λ, λd, λs, λdu, λdd, λsu, λsd, λb, fpmh, ausfallrate, failure rate"), "failure_rate"),
    **dict.fromkeys(word_set("qty, quantity, quantité, anzahl, menge, cantidad"), "quantity"),
    **dict.fromkeys(word_set("reliability, fiabilité, zuverlässigkeit, fiabilidad"), "reliability"),
    **dict.fromkeys(PRICES | word_set("cost, coût, kosten, coste, costo"), "cost"),
    **dict.fromkeys(word_set("weight, mass, poids, masse, gewicht, peso"), "w"),
    **dict.fromkeys(word_set("α"), "alpha"),
    **dict.fromkeys(word_set("β"), "beta"),
}
"""Words that hint at a field in a heading that is not understood as a whole."""
