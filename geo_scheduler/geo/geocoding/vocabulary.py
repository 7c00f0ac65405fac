"""The words that addresses abbreviate or leave out, in Portuguese, Spanish, Catalan, English and German."""


def _meanings(text: str) -> dict[str, str]:
    """Read groups of words, parted by commas, in which each stands for the first."""
    return {word: group.split()[0] for group in text.split(",") for word in group.split()}


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


KINDS_BEFORE = _meanings("""
    street rua r calle c cl cll carrer cr rue triq,
    avenue avenida av avda avd aven ave avinguda avgda,
    square praca pc pca pr plaza pza plza pl placa pjazza misrah,
    road estrada estr est carretera ctra crta carr, highway hwy rodovia rod autopista,
    passage pasaje pje psje pj passatge ptge passagem psg, promenade paseo pso passeig pg,
    way camino cno cmno cami caminho, travessa tv trav travesia travessia travessera, alameda al,
    largo lgo lg, alley beco bc callejon carrero sqaq, acesso ac, viaduto vd vdt viad, ronda rda, carrera cra kr
""")
KINDS_AFTER = _meanings("""
    street st str strasse, road rd, avenue ave av, lane ln la, drive dr drv, close cl, court ct crt,
    place pl, platz, square sq, crescent cres, terrace ter terr tce, boulevard blvd, highway hwy,
    parkway pkwy, circle cir, trail trl tr, way wy, weg, gasse gass, allee, gardens gdns, grove gr gro
""")
GLUED_KINDS = ("strasse", "str", "gasse", "gass", "platz", "allee", "weg")
DIRECTIONS = _meanings("north n, south s, east e, west w, northeast ne, northwest nw, southeast se, southwest sw")
TITLES = _meanings("""
    doctor dr dra doutor doutora doctora doktor, professor prof profa professora profesor profesora,
    general gen gal gral, coronel cel cnel crnl, marechal mal mariscal, presidente pres pdte pte president,
    senador sen, governador gov gobernador gob, deputado dep diputado, engenheiro eng ingeniero ing,
    capitao cap capitan, tenente ten teniente tte, sargento sgt sgto, almirante alm almte, padre pe,
    comendador comend, desembargador des, ministro min, vereador ver, prefeito pref, major maj,
    monsenhor mons monsenor, mossen mn, dom don, brigadeiro brig, conselheiro cons, burgermeister bgm
""")
SHORT_FORMS = TITLES | _meanings("""
    saint st sankt san sant santo santa sao sta sto, nossa nsa ntra nuestra, senhora sra senora,
    francisco fco, visconde visc, barao br, mount mt, fort ft, county co, road rd, highway hwy,
    vila vl villa, jardim jd jdm, parque pq, puerto pto, poblacion pob, linha lin lnh lha, fazenda faz fzda
""")
TOWN_INITIALS = _meanings("saint s south sth, north n nth, east e, west w, great gt, little lt")
PREPOSITIONS = _set("im am in an auf zum zur bei beim")
LITTLE_WORDS = _set("de da do das dos del dels d la las les el els los l the of der die dem den y e i il ta tal")
ARTICLES = LITTLE_WORDS | _set("ic id in ir is it ix iz hal haz had")  # Maltese towns begin with one
AREA_WORDS = _set("""
    region regiao estado state provincia province county condado kanton canton comuna municipio
    parroquia gemeinde stadt cp cidade ciudad bairro barrio sector
""")
# Said of a locality, and no part of its name.
_RURAL = """
    interior, rural, zona rural, z rural, area rural, meio rural, sector rural, setor rural, zona urbana, rural area,
    countryside, sn, sem numero, sin numero, no number
"""
RURAL_PHRASES = frozenset(tuple(phrase.split()) for phrase in _RURAL.split(","))
PLACE_WORDS = _set("""
    localidade loc comunidade distrito dist povoado lugar aldeia localidad comunidad paraje caserio aldea vereda
    sector setor ejido corregimiento bairro barrio village hamlet locality community township district
    colonia col urbanizacion urbanizacao fraccionamiento
""")
HIGHWAY_WORDS = _set("""
    rodovia rod estrada estr est carretera ctra ruta rta autopista autovia autoestrada highway hwy route rte road
    interstate federal estadual estatal nacional provincial national state county municipal
""")
HIGHWAY_LETTERS = {"ruta nacional": "rn", "ruta provincial": "rp", "estrada nacional": "en", "interstate": "i"}
HIGHWAY_LETTERS |= {"carretera nacional": "n", "estrada municipal": "em"}
AMERICAN_HIGHWAY_WORDS = _set("highway hwy route rte interstate county co cr us sr")
HIGHWAY_SIDES = _set("norte sul sur leste este oeste north south east west")
BRAZILIAN_STATES = _set("ac al am ap ba ce df es go ma mg ms mt pa pb pe pi pr rj rn ro rr rs sc se sp to")
NUMBER_MARKS = _set("n no nr nro num numero number")
CORNER_WORDS = _set("& / x and at with con com amb und y e i c esquina esq ecke cantonada corner cnr cruce of")

_NUMBERS = """
    um uno primeiro primero first, dois second segundo, tres third, quatro cuatro fourth, cinco fifth,
    seis sixth, sete siete seventh, oito ocho eighth, nove nueve ninth, dez diez tenth, onze once, doze doce,
    treze trece, quatorze catorze catorce, quinze quince xv, dezesseis dieciseis, dezessete diecisiete,
    dezoito dieciocho, dezenove diecinueve, vinte veinte, veintiuno
"""
NUMBER_WORDS = {word: n for n, group in enumerate(_NUMBERS.split(","), 1) for word in group.split()}
NUMBER_WORDS |= {"trinta": 30, "treinta": 30}
COUNTRIES = _set("brasil brazil portugal chile argentina mexico espana spain uk england usa us deutschland germany")
