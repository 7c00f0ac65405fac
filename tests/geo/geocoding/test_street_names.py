import pytest

from geo_scheduler.geo.geocoding.street_names import Fit, StreetNames
from geo_scheduler.geo.geocoding.words import words_of


def fit(typed, mapped):
    return StreetNames([mapped]).matching(words_of(typed)).get(0, Fit.HINT)


@pytest.mark.parametrize(
    ("typed", "mapped"),
    [
        ("R. CEL. GENUINO", "Rua Coronel Genuíno"),
        ("Av. N. Sra. da Glória", "Avenida Nossa Senhora da Glória"),
        ("Rua 24 de Outubro", "Rua Vinte e Quatro de Outubro"),
        ("Pça. XV de Novembro", "Praça Quinze de Novembro"),
        ("R. S. José", "Rua São José"),
        ("Rua Andradas", "Rua dos Andradas"),
        ("Rua Sant'Ana", "Rua Santana"),
        ("Alves Protásio, Av", "Avenida Protásio Alves"),
        ("C/ Mayor", "Calle Mayor"),
        ("Avda. Fco. de Aguirre", "Avenida Francisco de Aguirre"),
        ("Pje. Los Pinos", "Pasaje Los Pinos"),
        ("Calle OHiggins", "O’Higgins"),
        ("Av. Meritxell", "Avinguda Meritxell"),
        ("Ctra. Ordino", "Carretera d'Ordino"),
        ("Pl. St. Esteve", "Plaça de Sant Esteve"),
        ("St Johns St", "Saint John's Street"),
        ("N Court St", "North Court Street"),
        ("Dr Martin Dr", "Doctor Martin Drive"),
        ("1st Ave", "First Avenue"),
        ("Hwy 31 N", "Highway 31 North"),
        ("Muehlstr.", "Mühlstraße"),
        ("Karl Marx Strasse", "Karl-Marx-Straße"),
        ("Land Str", "Landstrasse"),
        ("triq il-hamrun", "Triq il-Ħamrun"),
    ],
)
def test_abbreviations_accents_and_word_order_are_no_guess(typed, mapped):
    assert fit(typed, mapped) <= Fit.NO_KIND


@pytest.mark.parametrize(
    ("typed", "mapped"),
    [
        ("Ladstrasse", "Landstrasse"),
        ("Landstrase", "Landstrasse"),
        ("Aveida Ipiranga", "Avenida Ipiranga"),
        ("R. Luiz Afonso", "Rua Luís Afonso"),
        ("Chruch Ln", "Church Lane"),
        ("Av. J. M. Balmaceda", "Avenida José Manuel Balmaceda"),
        ("Av. Balmaceda", "Avenida José Manuel Balmaceda"),
        ("Rua Flores", "Rua Doutor Flores"),
        ("Rua Ipiranga", "Avenida Ipiranga"),
    ],
)
def test_slips_and_shortened_names_are_taken_as_a_guess(typed, mapped):
    assert fit(typed, mapped) in (Fit.MISTYPED, Fit.SHORTENED)


@pytest.mark.parametrize(
    ("typed", "mapped"),
    [
        ("Mill Lane", "Hill Lane"),
        ("Station Road", "Station Lane"),
        ("East Main Street", "West Main Street"),
        ("County Road 41", "County Road 40"),
        ("Rua Pio XI", "Rua Pio XII"),
        ("Rua A", "Rua B"),
        ("Rua Ana", "Rua Gana"),
        ("El Canelo", "Los Canelos"),
        ("Travessia d'Ordino", "Ordino"),
        ("Rua Oliveira", "Rua Rubens Oliveira"),
        ("Rua José", "Rua São José"),
        ("Rua General Neto", "Rua Coronel Neto"),
        ("Mühleweg", "Mühlegasse"),
        ("Schlierbacher Straße", "Schleiermacherstraße"),
        ("Obere Au", "Untere Au"),
    ],
)
def test_another_street_is_never_taken(typed, mapped):
    assert fit(typed, mapped) == Fit.HINT
