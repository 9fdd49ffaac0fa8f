"""Invented exports of planners, each with the shop that it describes.

A file's rows are parted by ` | `, and files by a blank ` || `. In a shop, `2/pc` is a time per piece, `2/4pc` one for
four pieces at once, `s10` a setup, `<90` a longest stay and `@Ann` a pool that the step needs.
"""

from engine import Instance
from engine.formats import Hints, Reading, read_shop


def read(text: str, **hints) -> Reading:
    names = ["routing.csv", "second.csv", "third.csv"]
    files = [(name, rows.replace(" | ", "\n").encode()) for name, rows in zip(names, text.split(" || "), strict=False)]
    return read_shop(files, Hints(**hints))


def in_short(shop: Instance) -> str:
    def on(step, machine):
        pieces = (
            f"{step.per_piece[machine]}/{step.batch if step.batch > 1 else ''}pc" if machine in step.per_piece else ""
        )
        fixed = step.times[machine] if step.times[machine] or not pieces else ""
        setup = f"s{step.setup[machine]}" if step.setup.get(machine) else ""
        return " ".join(filter(None, map(str, (machine, fixed, pieces, setup))))

    def of_step(step):
        rest = [f"<{step.max_time}"] * (step.max_time is not None) + [f"@{name}" for name in step.needs]
        return " ".join([" or ".join(on(step, machine) for machine in step.times), *rest])

    def of_job(job):
        facts = {"x": job.quantity > 1 and job.quantity, "lot ": job.lot > 1 and job.lot, "family ": job.family}
        said = [f"{word}{value}" for word, value in facts.items() if value]
        said += [f"demand {job.demand}"] * (job.demand is not None)
        return f"{' '.join([job.name, *said])}: {' > '.join(map(of_step, job.operations))}"

    facts = [shop.time_unit, shop.demand_period, *(f"{count} x {name}" for name, count in shop.units.items())]
    for pool in shop.pools:
        facts += [f"{pool.count} x {pool.name}"] * (pool.count > 1)
        facts += [
            f"{pool.name} {duty} {name}" for duty in ("runs", "sets_up", "carries") for name in getattr(pool, duty)
        ]
    return "; ".join([*map(of_job, shop.jobs), *filter(None, facts)])


READ = {
    # What only the cells or the other columns tell
    "the only time": ("Part,Machine,Welding time | A,M,3", "A: M 3"),
    "por cada 100": ("Pieza;Máquina;Tiempo por cada 100;Lote | A;M;20;50", "A lot 50: M 1/5/pc"),
    "a round lot beside a run time": ("Part,Machine,Run,Lot | A,M,2,50", "A lot 50: M 2/pc"),
    "the same title for the other time": ("Part,Op,Machine,Time,Alt machine,Time | A,1,M,5,N,8", "A: M 5 or N 8"),
    "Alt 1 and Alt 2": ("Part,Op,Machine,Alt 1,Alt 2,Time | A,1,M,N,O,6", "A: M 6 or N 6 or O 6"),
    "two times for two columns": ("Part,Op,Machine,Alt machine,Time | A,1,M1,M2,6/8", "A: M1 6 or M2 8"),
    "names that are no count": ("Part,Op,Available machines,Time | A,1,M1/M2,6", "A: M1 6 or M2 6"),
    "a colour as the family": (
        "Part,Colour,Machine,Time | A,Red,M,2 | B,Blue,M,3 || Machine,From,To,Time | M,Red,Blue,4",
        "A family Red: M 2; B family Blue: M 3",
    ),
    "a family for a matrix": (
        "Part,Alloy,Machine,Time | A,Cu,M,2 | B,Al,M,3 || M,Cu,Al | Cu,0,4 | Al,6,0",
        "A family Cu: M 2; B family Al: M 3",
    ),
    "setups in Spanish": (
        "Pieza,Familia,Máquina,Tiempo | P,F,M,2 | Q,G,M,3 || Máquina,De,A,Tiempo de cambio | M,F,G,4",
        "P family F: M 2; Q family G: M 3",
    ),
    "steps with names": ("Step,Name,Machine,Time | 1,Cut,M,2 | 2,Face,N,3", "routing: M 2 > N 3"),
    "processes as tanks": ("Step,Process,Min,Max | 1,Clean,60,90 | 2,Zinc,9,none", "routing: Clean 60 <90 > Zinc 9"),
    "bounds": ("Step,Tank,Lower bound,Upper bound | 1,M,60,90 | 2,N,9,+inf", "routing: M 60 <90 > N 9"),
    "a running number": ("Nr.;Bad;Zeit min;Zeit max | 1;M;6;9 | 2;N;1;2", "routing: M 6 <9 > N 1 <2"),
    "numbers of a lot and a setup": ("Part,Machine,Run,Production lot,Setup no | A,M,5,240115,3", "A: M 5"),
    "a time in two units": ("Part,Machine,Time (min),Work (h) | A,M,20,0.33", "A: M 20; min"),
    "harmless numbers": ("Part,Machine,Time,pH,Tank volume,Lieferzeit,Change no | A,M,3,7,900,5,12", "A: M 3"),
    "a group of machines": ("Part,WC,Machine group,Time | A,M,G,1 | A,N,G,2 | B,M,H,3", "A: M 1 > N 2; B: M 3"),
    # Setups, times per piece, lots and demand
    "setup in hours, run in seconds": (
        "Item,Oper,WC,Setup Hrs,Run Sec/Pc,Lot Qty | A,10,Saw,0.5,12,100 | A,20,Mill,1.25,45,100",
        "A lot 100: Saw 12/pc s1800 > Mill 45/pc s4500; s",
    ),
    "setup and run without lots": ("Part,Op,WC,Set-up (mins),Run (mins) | A,10,Saw,10,2", "A: Saw 2 s10; min"),
    "setup, run and copies": ("Part,WC,Setup,Run,Qty | A,Saw,10,2,3", "A x3: Saw 2 s10"),
    "German with a lot size": (
        "Artikelnummer;AG;Arbeitsplatz;Rüstzeit (Std);Stückzeit (min);Losgröße | 47;10;Säge;0,5;1,5;40",
        "47 lot 40: Säge 3/2/pc s30; min",
    ),
    "REFA": ("Teil;Vorgang;Maschine;tr [min];te [s];Losgroesse | A;10;M;2;30;8", "A lot 8: M 30/pc s120; s"),
    "French": (
        "Référence;Phase;Poste de charge;Temps de réglage (h);Temps unitaire (min);Taille de lot | A;10;Tour;1;2,5;20",
        "A lot 20: Tour 5/2/pc s60; min",
    ),
    "French hundredths of an hour": ("Article;Poste;Réglage (ch);Temps (min) | A;Tour;50;2", "A: Tour 2 s30; min"),
    "Spanish": (
        "Artículo;Operación;Centro de trabajo;Tiempo de preparación (min);Tiempo de ciclo (seg);Tamaño de lote | "
        "A;10;Torno;5;40;25",
        "A lot 25: Torno 40/pc s300; s",
    ),
    "plain time beside setup and lot": ("Part,Machine,Setup,Time,Batch size | A,M,5,2,10", "A lot 10: M 2/pc s5"),
    "bare lot beside a time per piece": ("Part,Machine,Time per piece,Lot | A,M,2,50", "A lot 50: M 2/pc"),
    "a lot's number": ("Part,Machine,Time per piece,Lot | A,M,2,240117", "A: M 2"),
    "time per lot": ("Part,Machine,Time per lot (min),Lot size | A,M,90,50", "A lot 50: M 90; min"),
    "fixed and variable time": (
        "Part,Machine,Fixed time (min),Run time (s),Lot size | A,M,5,30,50",
        "A lot 50: M 5 1/2/pc; min",
    ),
    "a basis for each row": (
        "Part,Op,Machine,Time (min),Basis,Lot size | A,1,Saw,2,per piece,50 | A,2,Oven,45,per lot,50",
        "A lot 50: Saw 2/pc > Oven 45; min",
    ),
    "order quantity": ("Job,Machine,Setup,Run,Order Qty | W1,M,20,3,120", "W1 lot 120: M 3/pc s20"),
    "order quantity in lots": ("Job,Machine,Run,Order Qty,Lot size | W1,M,3,120,50", "W1 x3 lot 50: M 3/pc"),
    "a few lots": ("Job,Machine,Run,Qty,Lot size | A,M,3,2,50", "A x2 lot 50: M 3/pc"),
    "lot size 0": ("Job,Machine,Run,Lot size | A,M,3,0 | B,M,1,5", "A: M 3/pc; B lot 5: M 1/pc"),
    "demand on the first row, 0 and none": (
        "Part,Op,WC,Run (min),Daily Demand | A,1,M,2,40 | A,2,N,3, | B,1,M,1,0 | C,1,N,1,",
        "A demand 40: M 2/pc > N 3/pc; B demand 0: M 1/pc; C: N 1/pc; min; day",
    ),
    "demand in a table of jobs": (
        "Part,WC,Setup (min),Cycle time (s) | A,M,1,20 || "
        "Part No,Description,Price,Weight,Monthly volume | A,Lid,3,1,900",
        "A demand 900: M 20/pc s60; s; month",
    ),
    "demand by material": ("Material,WC,Run | A,M,2 || Material,Jahresbedarf | A,7", "A demand 7: M 2/pc; year"),
    "lots in a table of jobs": ("Part,WC,Run | A,M,2 || Part,Lot size,Demand | A,30,90", "A lot 30 demand 90: M 2/pc"),
    "plain time beside demand": ("Part,Machine,Time,Annual Usage | A,M,2,5000", "A demand 5000: M 2; year"),
    "per week": ("Part,Machine,Run,Per week | A,M,2,50", "A demand 50: M 2/pc; week"),
    "pièces par cycle": ("Pièce;Machine;Durée;Pièces par cycle | A;M;3;2", "A lot 2: M 3/2pc"),
    "orders without numbers": ("Part,WC,Run | A,M,2 || Part,Order qty | A,30 | A,30", "A lot 60: M 2/pc"),
    "a rate of pay, and a time stamp": ("Part,WC,Time,Rate,Time stamp | A,M,2,45,08:00", "A: M 2"),
    "Wochenbedarf": ("Teil;Maschine;Stückzeit;Wochenbedarf | A;M;2,5;1.200", "A demand 1200: M 5/2/pc; week"),
    "demande trimestrielle": (
        "Produit;Poste;Temps unitaire;Demande trimestrielle | A;M;2;9",
        "A demand 9: M 2/pc; quarter",
    ),
    "piezas por día": ("Pieza;Máquina;Tiempo unitario;Piezas/día | A;M;2;80", "A demand 80: M 2/pc; day"),
    "a bath is not timed by the piece": (
        "Part,Tank,Min time,Max time,Weekly Qty | A,Zinc,60,90,300",
        "A demand 300: Zinc 60 <90; week",
    ),
    "Rondo's own time beside its lot": ("job,machine,time,lot,demand | A,M,2,5,9", "A lot 5 demand 9: M 2"),
    "teardown": ("Part,WC,Setup (min),Run (min),Teardown (h) | A,M,10,2,0.25", "A: M 2 s25; min"),
    "setups of the machines": ("Part,WC,Run (min) | A,M,2 || Machine,Setup (h) | M,1", "A: M 2 s60; min"),
    # Exports of ERP systems
    "SAP": (
        "Material,Operation/Activity,Work center,Operation short text,Base Quantity,UoM,Setup,Unit,"
        "Machine,Unit,Labor,Unit | "
        "100-1,0010,SAW1,Cut,100,PC,0.5,H,90,MIN,90,MIN | 100-1,0020,MIL1,Mill,1,PC,15,MIN,30,S,0,S",
        "100-1: SAW1 54 s1800 > MIL1 30 s900; s",
    ),
    "SAP in German": (
        "Materialnummer;Vorgang;Arbeitsplatz;Kurztext;Basismenge;Rüstzeit;Einheit;Maschinenzeit;Einheit;Losgröße | "
        "7;0010;DR1;Drehen;10;1;STD;25;MIN;200",
        "7 lot 200: DR1 5/2/pc s60; min",
    ),
    "Dynamics": (
        "Routing No.,Operation No.,Work Center No.,Description,Setup Time,Setup Time Unit of Meas. Code,Run Time,"
        "Run Time Unit of Meas. Code,Wait Time,Move Time,Concurrent Capacities,Send-Ahead Quantity,Scrap Factor %,"
        "Unit Cost per | R1,10,100,Cut,1,HOURS,12,MINUTES,0,0,1,0,0,1.2",
        "R1: 100 12 s60; min",
    ),
    "Epicor": (
        "PartNum,RevisionNum,OprSeq,OpCode,ResourceGrpID,EstSetHours,ProdStandard,StdFormat,StdBasis,"
        "ProdCrewSize,Lot Size | "
        "A,B,10,CUT,SAW,0.5,120,PH,E,1,60 | A,B,20,MIL,CNC,1,2,HP,C,1,60 | A,B,30,HT,OVEN,0,3,HR,E,1,60",
        "A lot 60: SAW 1/2/pc s30 > CNC 6/5/pc s60 > OVEN 180; min",
    ),
    "Infor": (
        "Item,Oper,WC,Setup Hours,Pcs/Mch Hr,Efficiency,Queue Hours,Qty Released | A,10,M,0.25,40,100,0,80",
        "A lot 80: M 3/2/pc s15; min",
    ),
    "Odoo": (
        "Product,Sequence,Operation,Work Center,Default Duration (minutes),Company | Desk,2,Glue,Bench,60,X | "
        "Desk,1,Cut,Saw,20,X",
        "Desk: Saw 20 > Bench 60; min",
    ),
    "harmless columns": (
        "Part,Customer,Part description,Op,Machine,Time,Cost per hour,Setup cost,Labor rate,Lead time (days),Due date,"
        "Start time,Total time,Qty on hand,Drawing rev,Weight (kg),Temperature,Comments,Priority,Plant | "
        "A,ACME,Lid,10,M,2,60,25,31,14,2030-01-02,08:00,20,55,C,1.5,180,ok,2,1000",
        "A: M 2",
    ),
    "labor within the machine's time": ("Part,WC,Machine hrs,Labor hrs | A,M,2,1", "A: M 2; h"),
    "labor alone": ("Part,WC,Labor hrs | A,Bench,2", "A: Bench 2; h"),
    # Rates, bases and units
    "Stück pro Stunde": ("Teil;Maschine;Leistung (Stk/Std) | A;M;120", "A: M 1/2; min"),
    "cadence": ("Produit;Poste;Cadence (pièces/h);Réglage (min) | A;M;45;10", "A: M 4/3 s10; min"),
    "UPH": ("Part,Station,UPH,Lot size | A,M,240,10", "A lot 10: M 1/4/pc; min"),
    "parts a minute": ("Part,Machine,Output (parts/min) | A,M,8", "A: M 1/8; min"),
    "a rate beside its time": ("Part,Machine,Cycle time (s),Pcs/h | A,M,30,120", "A: M 30; s"),
    "a rate in the cell": ("Part,Machine,Run | A,M,30 pcs/h | A,N,3 min/pc", "A: M 2 > N 3; min"),
    "hours per 100": ("Part,WC,Run hrs per 100,Lot size | A,M,2.5,200", "A lot 200: M 1/40/pc; h"),
    "minutes per 1,000": ('Part,WC,"Time (min/1,000 pcs)" | A,M,250', "A: M 1/4; min"),
    "je 100 Stück": ("Teil;Maschine;Zeit je 100 Stück (min) | A;M;50", "A: M 1/2; min"),
    "a column of bases": ("Part,WC,Run (min),Per | A,M,50,100 | A,N,2,1", "A: M 1/2 > N 2; min"),
    "a unit for each row": (
        "Part,Op,WC,Run,Run UoM,Lot size | A,1,M,20,pcs/h,9 | A,2,N,1,h/100,9 | A,3,O,30,min/lot,9",
        "A lot 9: M 3/pc > N 3/5/pc > O 30; min",
    ),
    "units under an unknown title": ("Teil;Maschine;Zeit;ZE | A;M;2;Std | A;N;30;Min", "A: M 120 > N 30; min"),
    "sizes are no units": ("Part,Size,Machine,Time | A,S,M,2 | B,M,M,3", "A: M 2; B: M 3"),
    "a row of units": ("Part,Machine,Setup,Run | ,,h,pcs/h | A,M,1,20", "A: M 3 s60; min"),
    "milliseconds": ("Part,Machine,Time (ms) | A,M,1500", "A: M 3/2; s"),
    # Machines, ovens and moulds
    "# machines": ("Part,Work center,# Machines,Time | A,Saw,1,2 | A,Mill,3,6", "A: Saw 2 > Mill 6; 3 x Mill"),
    "Anzahl Maschinen": ("Teil;Maschine;Anzahl Maschinen;Zeit | A;M;2;6", "A: M 6; 2 x M"),
    "a count in the list of machines": (
        "Part,WC,Time | A,M,6 || Work center,Qty,Hourly rate | M,2,80",
        "A: M 6; 2 x M",
    ),
    "an oven with places": ("Part,Machine,Time,Qty,Ofenkapazität | A,Oven,30,6,3", "A x6: Oven 30; 3 x Oven"),
    "an oven among steps by the piece": (
        "Part,Op,WC,Run (min),Oven capacity,Weekly Qty | A,1,Saw,2,,500 | A,2,Oven,60,40,500",
        "A lot 40 demand 500: Saw 2/pc > Oven 60/40pc; min; week",
    ),
    "an oven in the list of machines": (
        "Part,WC,Run,Lot size | A,Saw,2,50 | A,Oven,60,50 || Machine,Batch size | Saw, | Oven,20",
        "A lot 50: Saw 2/pc > Oven 60/20pc",
    ),
    "a batch size for one step": (
        "Part,WC,Run,Lot size,Batch size | A,Saw,2,50, | A,Oven,60,50,20",
        "A lot 50: Saw 2/pc > Oven 60/20pc",
    ),
    "cavities": (
        "Part,Machine,Cycle time (s),Cavities | Cap,Press,40,4 | Cap,Trim,3,",
        "Cap lot 4: Press 40/4pc > Trim 3/pc; s",
    ),
    "cavities and a quantity": ("Part,Machine,Zykluszeit,Kavitäten,Menge | A,M,40,4,8", "A lot 8: M 40/4pc"),
    "copies per cycle": ("Part,Machine,Time,Qty per cycle | A,M,4,2", "A x2: M 4"),
    # Several machines
    "another machine with its time": (
        "Part,Op,Work Center,Run (min),Alt. Machine,Alt. run (s) | A,10,M,2,N,150 | A,20,O,1,,",
        "A: M 2 or N 5/2 > O 1; min",
    ),
    "two other machines and no steps": (
        "Part,Machine,Alt machine 1,Alt machine 2,Setup,Time | A,M,N,O,5,2 | A,P,-,,,1",
        "A: M 2 s5 or N 2 s5 or O 2 s5 > P 1",
    ),
    "Ausweichmaschine": ("Teil;Maschine;Ausweichmaschine;Zeit | A;M1;M2, M3;2", "A: M1 2 or M2 2 or M3 2"),
    "a bare alternative": ("Part,Machine,Alternative,Time | A,Mill,Lathe,2", "A: Mill 2 or Lathe 2"),
    "numbered alternatives": (
        "Part,Op,Alternative,Machine,Time | A,1,1,M,2 | A,1,2,N,3 | A,2,1,O,1 | A,2,2,P,1",
        "A: M 2 or N 3 > O 1 or P 1",
    ),
    "or": ("Part,Machine,Time | A,Mill or Lathe,6 | A,Saw,1", "A: Mill 6 or Lathe 6 > Saw 1"),
    "oder, with a decimal": ("Teil;AG;Maschine;Zeit | A;1;M1 oder M2;6,5", "A: M1 13/2 or M2 13/2"),
    "slashes in both": ("Part,Op,Machine,Setup,Time | A,1,Mill/Lathe,5/9,6/8", "A: Mill 6 s5 or Lathe 8 s9"),
    "a shared stem": ("Part,Machine,Time | A,CNC 1/2/3,6", "A: CNC 1 6 or CNC 2 6 or CNC 3 6"),
    "commas in a step": ('Job,Op,Machines,Times | A,1,"1,2","6,8" | A,2,3,4', "A: 1 6 or 2 8 > 3 4"),
    "hundreds are no thousands": ('Job,Machines,Times | A,"1,2","100,250"', "A: 1 100 > 2 250"),
    "a route in one cell": ('Job,Machine,Time | A,Saw -> Mill -> Saw,"2, 3, 4"', "A: Saw 2 > Mill 3 > Saw 4"),
    "semicolons": ("Job,Op,Machine,Time | A,1,Saw; Laser,2.5; 1", "A: Saw 5/2 or Laser 1"),
    "one machine with a slash": ("Part,Machine,Time | A,Wash/Dry,6 | A,A/C,2", "A: Wash/Dry 6 > A/C 2"),
    "a listed machine": ("Part,Machine,Time | A,M1/M2,6 || machine,units | M1/M2,2", "A: M1/M2 6; 2 x M1/M2"),
    # People, tools and families
    "operator and tool": (
        "Part,Machine,Time,Operator,Tool No | A,M,2,Ann,T7 | A,N,3,-, | B,N,1,ann + Bob,T7",
        "A: M 2 @Ann @T7 > N 3; B: N 1 @Ann @Bob @T7",
    ),
    "Bediener with a count": (
        "Teil;Maschine;Zeit;Bediener | A;M;2;Dreher || pool,count | Dreher,3",
        "A: M 2 @Dreher; 3 x Dreher",
    ),
    "a surname first": ('Part,Machine,Time,Employee | A,M,2,"Lee, Ann"', "A: M 2 @Lee, Ann"),
    "either of two": (
        "Part,Machine,Time,Operario | A,M,2,Bob/Ann | B,N,1,Ann or Bob",
        "A: M 2 @Ann or Bob; B: N 1 @Ann or Bob; 2 x Ann or Bob",
    ),
    "an operator for each machine": (
        "Part,Op,Machine,Time,Operator | A,1,M,2,Ann | A,1,N,3,Bob",
        "A: M 2 or N 3; Ann runs M; Bob runs N",
    ),
    "operators in the list of machines": (
        "Part,WC,Time | A,M,2 | A,N,1 || Machine,Operator | M,Ann | N,Ann",
        "A: M 2 @Ann > N 1 @Ann",
    ),
    "a setter": ("Part,Machine,Setup,Run,Einrichter | A,M,5,2,Eva", "A: M 2 s5; Eva sets_up M"),
    "Rüstgruppe": ("Teil;Rüstgruppe;Maschine;Zeit | A;Stahl;M;2", "A family Stahl: M 2"),
    # Orders, positions, windows and recipes
    "one order for each part": ("Part,Order No,Machine,Time | A,7,M,2 | A,7,N,1 | B,8,N,3", "A: M 2 > N 1; B: N 3"),
    "order after material": ("Material,Order,Machine,Time | A,1001,M,2 | A,1001,N,1", "A: M 2 > N 1"),
    "order is the step": ("Part,Order,Machine,Time | A,2,M,2 | A,1,N,1", "A: N 1 > M 2"),
    "orders 1 and 2": (
        "Order,Part,Machine,Time | 1,A,M,2 | 1,A,N,1 | 2,A,M,2 | 2,A,N,1",
        "A 1: M 2 > N 1; A 2: M 2 > N 1",
    ),
    "work orders of two sizes": (
        "Work Order,Item,Op,WC,Run,Order Qty | W1,A,10,M,2,30 | W2,A,10,M,2,50 | W3,B,10,M,1,5",
        "A W1 lot 30: M 2/pc; A W2 lot 50: M 2/pc; B lot 5: M 1/pc",
    ),
    "an order of two parts": ("Auftrag;Artikel;AG;Maschine;Zeit | 9;A;1;M;2 | 9;B;1;N;1", "A: M 2; B: N 1"),
    "orders keep their part's setups": (
        "Order,Part,Op,Machine,Time | 1,A,1,M,2 | 2,A,1,M,2 | 3,B,1,M,1 || machine,from,to,time | M,A,B,4",
        "A 1 family A: M 2; A 2 family A: M 2; B: M 1",
    ),
    "a list of orders": ("Part,WC,Run | A,M,2 || Order No,Part,Order qty | 1,A,30 | 2,A,30", "A lot 60: M 2/pc"),
    "a tank's position": (
        "Part,Tank,Position,Time | A,Etch,5,60 | A,Rinse,2,10 | A,Zinc,7,90 | A,Rinse,2,10",
        "A: Etch 60 > Rinse 10 > Zinc 90 > Rinse 10",
    ),
    "a position beside the step": ("Part,Op No,Station,Pos,Time | A,20,M,1,2 | A,10,N,2,1", "A: N 1 > M 2"),
    "an order's line": ("Auftrag;Pos;Maschine;Zeit | 9;10;M;2 | 9;10;N;1", "9: M 2 > N 1"),
    "position is the step": ("Teil;Pos;Maschine;Zeit | A;20;M;2 | A;10;N;1 | B;10;M;1", "A: N 1 > M 2; B: M 1"),
    "min and max": ("Part,Bath,Min,Max | A,Zinc,60,90", "A: Zinc 60 <90"),
    "tmin and tmax in seconds": (
        "Teil;Bad;tmin (s);tmax (s) | A;Zink;60;unbegrenzt | A;Beize;5;9",
        "A: Zink 60 > Beize 5 <9; s",
    ),
    "durée min": ("Produit;Cuve;Durée min;Durée max | A;Zinc;60;illimité | A;Eau;5;9", "A: Zinc 60 > Eau 5 <9"),
    "minutes, least and most": ("Part,Tank,Time min (min),Time max (min) | A,Zinc,6,9", "A: Zinc 6 <9; min"),
    "no limit": (
        "Part,Tank,Min time,Max time | A,P,1,No limit | A,Q,1,none | A,R,1,Infinity | A,S,1,sin límite | A,T,1,0",
        "A: P 1 > Q 1 > R 1 > S 1 > T 1",
    ),
    "a recipe": ("Schritt;Bad;Chemie;Zeit | 2;Zink;ZnCl;9 | 1;Beize;HCl;5", "routing: Beize 5 > Zink 9"),
    "a recipe without steps": ("Tank,Time (s) | Etch,5 | Zinc,9", "routing: Etch 5 > Zinc 9; s"),
    "immersion": ("Part,Tank,Temp min,Temp max,Immersion min,Immersion max | A,M,40,50,1,2", "A: M 1 <2"),
    "numbered lots of one part": ("Lot No,Part,Op,Machine,Time | 1,A,1,M,2 | 2,A,1,M,2", "A 1: M 2; A 2: M 2"),
    "an order of two materials": ("Order,Material,Op,WC,Time | 9,A,1,M,2 | 9,B,1,O,1", "A: M 2; B: O 1"),
    "a rate that counts the cavities": ("Part,Machine,Pcs/h,Cavities | A,M,20,2", "A lot 2: M 6/2pc; min"),
    "strokes a minute": ("Part,Machine,Strokes/min,Parts per stroke | A,M,20,2", "A lot 2: M 1/20/2pc; min"),
    "a quantity beside demand": ("Part,WC,Run,Qty,Weekly demand | A,M,2,100,500", "A lot 100 demand 500: M 2/pc; week"),
    "dashes": ("Job,Machines,Times | A,M1-M2-M3,6-8-4", "A: M1 6 > M2 8 > M3 4"),
    "the other machine's time in German": (
        "Teil;AG;Maschine;Zeit;Alternativmaschine;Zeit Alternativmaschine | A;10;M;2;O;3",
        "A: M 2 or O 3",
    ),
    "hours of the machines": ("Part,WC,Time | A,M,2 || Machine,Capacity (h/week),Shifts | M,80,2", "A: M 2"),
    "families in a list": ("Part,WC,Time | A,M,2 || Part,Family,Finish code,Buyer | A,F,red,x", "A family F: M 2"),
    "one version for each part": ("Part,Rev,Op,Machine,Time | A,C,1,M,2 | B,D,1,M,1", "A: M 2; B: M 1"),
}

TITLED = {
    "setup and run": (
        "A,10,M,12,3",
        "A: M 3 s12",
        "Stock Code,Op Seq,Work Centre,Set Up Mins,Run Mins | "
        "Artikelnr.,Arbeitsgangnr.,Arbeitsplatzgruppennr.,Rüstzeit,Bearbeitungszeit | "
        "piece,operation,machine,tps_reglage,tps_usinage | "
        "Produit,N° op,Centre de charge,Temps de changement de série,Temps de cycle | "
        "Articulo,Fase,Centro de trabajo,T. preparacion (min),T. proceso (min) | Part,Op,Machine,S/U Hrs,Run Hrs | "
        "Part,Op,Machine,Setup duration,Run duration | Part,Op,Machine,Tool change time,Cutting time | "
        "Part,Op,Machine,Mold change (min),Molding time (min) | Part,Op,Machine,T_setup,T_run | "
        "Component,Routing step,Cell,Setup minutes,Work minutes | "
        "Assembly,Oper #,Work Ctr ID,Std Setup Hours,Std Run Hours | "
        "Erzeugnis,Arbeitsgang,Betriebsmittel,Einrichten,Hauptzeit | "
        "Werkstück,Vorgangsnr.,Maschinengruppe,Umrüsten (min),Maschinenlaufzeit (min) | "
        "Teilenummer,AG-Nr.,Masch.-Nr.,Rüstdauer,Bearbeitungsdauer | "
        "Material,Vrg,ArbPlatz,Rüstzeit in Min.,Bearb.-Zeit in Min. | "
        "Réf. article,Séquence,Ressource,Durée de réglage,Durée d'usinage | "
        "Pièce,Étape,Machine,Temps de montage,Temps de traitement | "
        "Pièce,Étape,Machine,Mise en route (min),Temps de production (min) | "
        "Pièce,Étape,Machine,Temps de changement d'outil,Temps de fabrication | "
        "Pieza,Paso,Equipo,Puesta a punto (min),Tiempo de producción (min) | "
        "Cód. artículo,Oper.,Máq.,Tiempo de alistamiento,Tiempo de corrida | "
        "Parte,Operación,Estación,Cambio (min),Proceso (min) | ITEM_ID,OPER_NO,MACH_ID,SETUP_TM,RUN_TM | "
        "Part,Op,Machine,Setup allowance,Cycle time | Artikel,AG,Maschine,Vorbereitungszeit,Ausführungszeit | "
        "Article,Op.,Poste,Tps de chgt,Tps de cycle | Article,Op.,Poste,Temps de mise en train,Temps opération | "
        "Artículo,Op.,Máquina,Tiempo de configuración,Tiempo de operación",
    ),
    "time per piece and lot": (
        "A,10,M,2,40",
        "A lot 40: M 2/pc",
        "Article,Opération,Machine,Tps/pce,Qté lot | Article,Opération,Machine,Temps unitaire,Quantité de lancement | "
        "Item,Op,WC,Processing time per item,Production lot size | Item,Op,WC,Per-piece time,Units per batch | "
        "Item,Op,WC,Unit processing time,Qty/Batch | Item,Op,WC,Run time,Lot | "
        "Item,Op,WC,Minutes each,Order qty (pcs) | Item,Op,WC,Time/part,Production batch | "
        "Item,Op,WC,Time/part,Mfg lot | Teil,AG,Maschine,Zeit je Einheit,Stück pro Los | "
        "Teil,AG,Maschine,Stückzeit,Fertigungslosgröße | Pièce,Op,Machine,Temps à la pièce,Pièces par lot | "
        "Pièce,Op,Machine,Durée unitaire,Taille de série | Pièce,Op,Machine,Temps/pièce,Lot de fabrication | "
        "Pieza,Op,Máquina,Tiempo de ciclo por pieza,Unidades por lote | "
        "Pieza,Op,Máquina,T. unitario,Lote de fabricación | Pieza,Op,Máquina,Seg/pieza,Tam. lote | "
        "Item,Op,WC,Time for one piece,Pieces in lot | Item,Op,WC,Run each,Job size",
    ),
    "number of machines": (
        "A,10,M,9,3",
        "A: M 9; 3 x M",
        "Teil,AG,Arbeitsplatz,Zeit,Anz. Masch. | Teil,AG,Arbeitsplatz,Zeit,Anzahl Arbeitsplätze | "
        "Teil,AG,Arbeitsplatz,Zeit,Anzahl paralleler Maschinen | "
        "Pieza,Operación,Centro de trabajo,Tiempo,Máquinas disponibles | Part,Op,Machine,Time,Machines in group | "
        "Part,Op,Machine,Time,How many machines | Part,Op,Machine,Time,No of M/C | "
        "Part,Op,Machine,Time,Resource count | Part,Op,Machine,Time,Available units | "
        "Part,Op,Machine,Time,# of work centers | Part,Op,Machine,Time,Machines in parallel | "
        "Part,Op,Machine,Time,Workstation qty | Teil,AG,Maschine,Zeit,Anzahl Anlagen | "
        "Teil,AG,Maschine,Zeit,Parallele Maschinen | Teil,AG,Maschine,Zeit,Verfügbare Maschinen | "
        "Teil,AG,Bad,Zeit,Anzahl Bäder | Pièce,Op,Machine,Temps,Machines en parallèle | "
        "Pièce,Op,Machine,Temps,Nb de machines identiques | Pièce,Op,Cuve,Temps,Nombre de cuves | "
        "Pieza,Op,Máquina,Tiempo,Máquinas en paralelo | Pieza,Op,Máquina,Tiempo,Nro. de puestos | "
        "Pieza,Op,Máquina,Tiempo,Cant. máquinas | Part,Op,Work center,Time,Machines in work center | "
        "Part,Op,Work center,Time,Machines per work center | Part,Op,Work center,Time,Installed machines | "
        "Part,Op,Work center,Time,Total machines | Teil,AG,Arbeitsplatz,Zeit,Maschinen je Arbeitsplatz | "
        "Pieza,Op,Máquina,Tiempo,Número de equipos",
    ),
    "another machine": (
        "A,10,M1,5,M2,8",
        "A: M1 5 or M2 8",
        "Part,Op,Machine,Time,Alternative machine,Time | Pieza,Operación,Máquina,Tiempo,Maq. alt.,Tiempo alt. | "
        "Part,Op,Machine,Time,Second choice,Second choice time | "
        "Part,Op,Machine,Time,Other machine,Time on other machine | "
        "Part,Op,Machine,Time,Optional machine,Optional machine time | "
        "Teil,AG,Maschine,Zeit,Ausweich-AP,Zeit Ausweich-AP | Teil,AG,Maschine,Zeit,Zweitmaschine,Zeit Zweitmaschine | "
        "Pièce,Op,Machine,Temps,Autre machine,Temps autre machine | "
        "Pièce,Op,Machine,Temps,Machine de substitution,Temps de substitution | "
        "Pièce,Op,Machine,Temps,Machine secondaire,Temps sur machine secondaire | "
        "Pieza,Op,Máquina,Tiempo,Máquina secundaria,Tiempo secundario | "
        "Pieza,Op,Máquina,Tiempo,Centro alternativo,Tiempo en alternativa | "
        "Pieza,Op,Máquina,Tiempo,Máquina de respaldo,Tiempo de respaldo | "
        "Part,Op,Machine,Time,Optional machine,Optional machine time | "
        "Part,Op,Machine,Time,Second choice,Second choice time | "
        "Part,Op,Machine,Time,Replacement machine,Replacement time | "
        "Teil,AG,Hauptmaschine,Zeit,Ausweichmaschine,Zeit (Ausweich) | "
        "Teil,AG,Maschine,Zeit,Ausweich-AP,Zeit Ausweich-AP | "
        "Pièce,Op,Machine principale,Temps,Machine de repli,Temps de repli | "
        "Pieza,Op,Máquina principal,Tiempo,Centro alternativo,Tiempo en alternativa | "
        "Pieza,Op,Máquina,Tiempo,Máquina sustituta,Tiempo sustituta",
    ),
    "operator or tool": (
        "A,10,M,Ann,4",
        "A: M 4 @Ann",
        "Part,Op,Machine,Assigned operator,Time | Part,Op,Machine,Machinist,Time | "
        "Teil,AG,Maschine,Maschinenbediener,Zeit | Teil,AG,Maschine,Fertigungshilfsmittel,Zeit | "
        "Part,Op,Machine,Machine operator,Time | Part,Op,Machine,Operated by,Time | Part,Op,Machine,Labour,Time | "
        "Part,Op,Machine,Personnel,Time | Part,Op,Machine,Tool used,Time | Part,Op,Machine,Die set,Time | "
        "Part,Op,Machine,Jig/Fixture,Time | Part,Op,Machine,Shared tool,Time | Teil,AG,Maschine,Bedienperson,Zeit | "
        "Teil,AG,Maschine,Maschinenführer,Zeit | Teil,AG,Maschine,Mitarbeiter/in,Zeit | "
        "Teil,AG,Maschine,Arbeiter,Zeit | Teil,AG,Maschine,Spannvorrichtung,Zeit | Teil,AG,Maschine,Wkz.-Nr.,Zeit | "
        "Teil,AG,Maschine,Benötigtes Werkzeug,Zeit | Pièce,Op,Machine,Opératrice,Temps | "
        "Pièce,Op,Machine,Main d'œuvre,Temps | Pièce,Op,Machine,Gabarit,Temps | Pièce,Op,Machine,Outil requis,Temps | "
        "Pieza,Op,Máquina,Operario asignado,Tiempo | Pieza,Op,Máquina,Empleado,Tiempo | "
        "Pieza,Op,Máquina,Troquel,Tiempo | Pieza,Op,Máquina,Útil,Tiempo | Part,Op,Machine,Staff member,Time | "
        "Part,Op,Machine,Done by,Time | Part,Op,Machine,Operative,Time | Part,Op,Machine,Press tool,Time | "
        "Part,Op,Machine,Cutting tool,Time | Teil,AG,Maschine,Stanzwerkzeug,Zeit | "
        "Teil,AG,Maschine,Zuständiger Mitarbeiter,Zeit | Pièce,Op,Machine,Employé,Temps",
    ),
}
"""A row, its shop without the unit of time, and headers that all say the same."""

VERSIONS = "Part,Version,Op,Machine,Time | A,1,10,M,2 | A,1,20,N,3 | A,2,10,O,4 | B,1,10,M,1"
ASKED = {
    "demand by week": ("Part,Machine,Run,Wk 1,Wk 2 | A,M,3,400,300", ["demand"], "A demand 400: M 3/pc; week"),
    "months left out": ("Part,Machine,Run,Jan,Feb | A,M,3,400,300", ["ignore"], "A: M 3"),
    "a second time": ("Part,Machine,Time,Run time | A,M,3,1", ["time"], "A: M 1"),
    "a second setup": ("Part,Machine,Setup,Changeover,Run | A,M,3,1,2", ["teardown"], "A: M 2 s4"),
    "the only setup": ("Part,Machine,Time,Total setup time | A,M,3,2", ["setup"], "A: M 3 s2"),
    "cleaning": ("Part,Machine,Time,Cleaning | A,M,3,10", ["extra"], "A: M 13"),
    "machines under any title": ("Part,Machine,Time,Also on | A,M1,5,M2", ["alternative"], "A: M1 5 or M2 5"),
    "a secondary resource": ("Part,Machine,Secondary resource,Time | A,M,Ann,4", ["operator"], "A: M 4 @Ann"),
    "units that are pieces": ("Part,WC,Run,Number of units | A,M,1,5 | B,M,2,1", ["lot"], "A lot 5: M 1/pc; B: M 2/pc"),
    "versions under any title": (
        "Part,Indice,Op,Machine,Time | A,1,10,M,2 | A,1,20,N,6 | A,2,10,O,5 | A,2,20,P,1",
        ["version", "2"],
        "A: O 5 > P 1",
    ),
    "time beside a lot size": ("Part,Machine,Time,Lot size | A,M,2,50", ["per_piece"], "A lot 50: M 2/pc"),
    "duration of a lot": ("Part,Machine,Duration,Lot size | A,M,90,50", ["per_lot"], "A lot 50: M 90"),
    "pieces or lots": ("Part,Machine,Run,Qty,Lot size | A,M,2,200,50", ["order_qty"], "A x4 lot 50: M 2/pc"),
    "a bare lot": ("Part,Machine,Run,Lot | A,M,2,47", ["lot"], "A lot 47: M 2/pc"),
    "efficiency": ("Part,WC,Setup,Run,Efficiency % | A,M,5,2,80 | A,N,0,3,100", ["efficiency"], "A: M 5/2 s5 > N 3"),
    "a machine's OEE": ("Part,WC,Run | A,M,3 || Machine,OEE | M,0.75", ["efficiency"], "A: M 4"),
    "scrap": ("Part,WC,Run,Scrap | A,M,4,0% | A,N,8,20% | A,O,1,", ["scrap"], "A: M 5 > N 10 > O 1"),
    "yield": ("Part,WC,Run,Yield | A,M,9,90", ["yield"], "A: M 10"),
    "queue": ("Part,WC,Run,Queue time | A,M,2,480", ["ignore"], "A: M 2"),
    "move": ("Part,WC,Setup,Run,Move Time | A,M,1,2,30", ["ignore"], "A: M 2 s1"),
    "overlap": ("Part,WC,Run,Overlap % | A,M,2,50", ["ignore"], "A: M 2"),
    "crew": ("Part,WC,Run,Crew size | A,M,2,2", ["ignore"], "A: M 2"),
    "a number of operators": ("Part,WC,Run,Operators | A,M,2,2", ["ignore"], "A: M 2"),
    "load and unload": (
        "Part,WC,Run (min),Load time (s),Unload (min),Lot size | A,M,2,30,1,9",
        ["extra", "extra"],
        "A lot 9: M 3/2 2/pc; min",
    ),
    "labor beyond the machine's time": (
        "Part,WC,Machine hrs,Labor hrs | A,M,2,1 | A,N,0,3",
        ["labor"],
        "A: M 2 > N 3; h",
    ),
    "a bare capacity": ("Part,WC,Time,Capacity | A,M,6,2", ["units"], "A: M 6; 2 x M"),
    "pieces per cycle": ("Part,Machine,Time,Pieces per cycle | A,M,40,4", ["batch"], "A lot 4: M 40/4pc"),
    "a bare rate": ("Part,Machine,Rate | A,M,20", ["rate"], "A: M 3; min"),
    "demand per shift": ("Part,Machine,Run,Demand per shift | A,M,2,70", ["demand"], "A demand 70: M 2/pc"),
    "a second machine": ("Part,Machine,Machine 2,Time | A,M,O,2", ["alternative"], "A: M 2 or O 2"),
    "a name with a comma": (
        'Part,Machine,Time | A,Saw,1 | A,"Saw, large",2',
        ["one_machine"],
        "A: Saw 1 > Saw, large 2",
    ),
    "a list or a decimal": ('Part,Op,Machine,Time | A,1,M1/M2,"6,5"', ["point"], "A: M1 6 or M2 5"),
    "a position that would reorder": ("Part,Machine,Position,Time | A,M,2,1 | A,N,1,3", ["step"], "A: N 3 > M 1"),
    "units": ("Part,Machine,Time,Units | A,M,6,2", ["units"], "A: M 6; 2 x M"),
    "a count that goes with the machine": ("Part,WC,Time,Count | A,M,6,2 | A,O,6,1", ["units"], "A: M 6 > O 6; 2 x M"),
    "ticks for an operator": ("Job,WC,Time,Operator | A,M,2,yes | B,O,2,no", ["operator"], "A: M 2 @Operator; B: O 2"),
    "inactive rows": ("Part,WC,Time,Active | A,M,2,Y | A,O,2,N", ["ignore"], "A: M 2 > O 2"),
    "three estimates": ("Part,WC,Min,Most likely,Max | A,M,1,2,3", ["optimistic", "pessimistic"], "A: M 2"),
    "numbered routes": ("Part,Route,Op,WC,Time | A,1,10,M,2 | A,2,10,O,3", ["2"], "A: O 3"),
    "two plants": ("Part,Plant,Op,WC,Time | A,East,10,M,2 | A,West,10,O,3", ["version", "West"], "A: O 3"),
    "the first version": (VERSIONS, ["1"], "A: M 2 > N 3; B: M 1"),
    "a version that one part lacks": (VERSIONS, ["2"], "A: O 4; B: M 1"),
    "versions of other names": (
        "Teil;Fertigungsversion;Maschine;Zeit | A;1;M;2 | ;;N;3 | ;2;O;4 | ;;P;5 | B;X;M;6 | B;Y;M;7",
        ["2", "2,Y"],
        "A: O 4 > P 5; B: M 7",
    ),
    "a base routing without a name": ("Part,AltMethod,Op,WC,Run | A,,10,M,2 | A,Laser,10,N,1", ["none"], "A: M 2"),
    "an unknown title for the job": ("Widget,Step,Machine,Time | A,1,M,2 | B,1,N,1", ["Widget"], "A: M 2; B: N 1"),
}
"""Each with the answers to its questions, in turn."""

REFUSED = {
    "a time that is a rate for a shift": ("Part,WC,Run time (pcs/shift) | A,M,20", "a rate for a day or shift"),
    "a rate of 0": ("Part,WC,Pcs/h | A,M,0", "row 2: time is '0'; it must be a rate above 0"),
    "a rate for a day": ("Part,WC,Output/day | A,M,20", "a rate for a day or shift; give it as pcs/h"),
    "too few times": ("Part,Op,WC,Time | A,1,M1/M2/M3,6/8", "row 2: '6/8' gives 2 times for the 3 machines"),
    "machines together": ("Part,WC,Time | A,M1+M2,6", "row 2: 'M1+M2' names machines that work together"),
    "two counts": ("Part,WC,Time,No. of machines | A,M,6,2 | B,M,6,3", "row 3: units is 3, but 2 in row 2"),
    "two periods": ("Part,WC,Run,Weekly Qty | A,M,2,5 || Part,Daily Qty | A,5", "'Daily Qty' is for a day"),
    "an unknown unit": ("Part,WC,Run,Unit | A,M,2,min | A,N,2,shifts", "row 3: unit is 'shifts'"),
    "overlapping teams": ("Part,WC,Run,Operator | A,M,2,Ann/Bob | A,N,2,Ann", "row 2: 'Ann/Bob' is a choice"),
    "no limit as the time": ("Part,Tank,Min time,Max time | A,M,inf,inf", "row 2: time is 'inf'"),
}
