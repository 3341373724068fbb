"""An AP242 file of a laminate with many plies, for the global rules that pair populations in nested loops."""

from . import programs
from .bench import Bench, ExchangeFile

HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('a laminate'),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
"""
TAIL = "ENDSEC;\nEND-ISO-10303-21;\n"


def records_of(plies: int) -> list[str]:
    records: list[str] = []

    def add(record: str) -> str:
        name = f"#{len(records) + 1}"
        records.append(f"{name}={record};\n")
        return name

    application = add("APPLICATION_CONTEXT('composites')")
    product_context = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
    definition_context = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
    metre = add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.))")
    quantity = add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),{metre})")

    def part(name: str, entity: str = "PRODUCT_DEFINITION") -> tuple[str, str]:
        product = add(f"PRODUCT('{name}','{name}',$,({product_context}))")
        version = add(f"PRODUCT_DEFINITION_FORMATION('1',$,{product})")
        return product, add(f"{entity}('design',$,{version},{definition_context})")

    products = []
    for number in range(plies):
        _, sequence = part(f"sequence {number}", "PLY_LAMINATE_SEQUENCE_DEFINITION")
        product, ply = part(f"ply {number}")
        _, source = part(f"source {number}")
        products.append(product)
        add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}','',$,{sequence},{ply},$)")
        add(f"MAKE_FROM_USAGE_OPTION('{number}','',$,{source},{ply},1,'',{quantity})")
    add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('ply',$,({','.join(products)}))")
    # `ply_stock_material_select` never resets its count of materials, so it goes through all plies only if there is one.
    add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('isotropic material',$,({products[0]}))")
    return records


def laminate(bench: Bench, plies: int) -> ExchangeFile:
    records = records_of(plies)
    path = programs.TARGET / f"inputs/laminate-{plies}.stp"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(HEAD + "".join(records) + TAIL, encoding="ascii")
    return ExchangeFile(f"a laminate of {plies:,} plies", path, bench.schema("ap242e4"), len(records))
