"""What the benchmark runs: a row is one problem, and a command line for each solver or size."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Run:
    """One command. `program` is mlopt, tao or pfmg."""

    column: str
    program: str
    arguments: str
    cores: int = 2
    repeated: bool = True
    huge_pages: bool = False


@dataclass(frozen=True)
class Row:
    """Runs whose results are compared with one another. All stop at the same reduction of the gradient."""

    section: str
    name: str
    title: str
    tolerance: float
    runs: tuple[Run, ...]


# TAO's fastest settings among those tried. Its default search for a first radius only costs time here.
NEWTON = "tao_type=nls tao_nls_init_type=constant tao_trust0=1e10"
MULTIGRID = (f"{NEWTON} multigrid=7 tao_nls_mg_levels_ksp_type=richardson tao_nls_mg_levels_ksp_max_it=1 "
             "tao_nls_mg_levels_pc_type=sor")
ONE_STEP = f"{MULTIGRID} tao_nls_ksp_rtol=1e-8 tao_nls_ksp_norm_type=unpreconditioned"
KEEP_PRECONDITIONER = "tao_nls_ksp_reuse_preconditioner=true"
ONE_SET_UP = f"{MULTIGRID} {KEEP_PRECONDITIONER} tao_nls_ksp_rtol=1e-4"
NESTED = f"{MULTIGRID} {KEEP_PRECONDITIONER} coarse_to_fine=15 tao_nls_ksp_rtol=1e-3"
ON_FINEST = f"{MULTIGRID} tao_nls_ksp_rtol=1e-2"
ALGEBRAIC = f"{NEWTON} tao_nls_pc_type=hypre"
REPEATED_ALGEBRAIC = (f"{ALGEBRAIC} tao_nls_ksp_rtol=1e-2 tao_nls_pc_hypre_boomeramg_coarsen_type=HMIS "
                      "tao_nls_pc_hypre_boomeramg_interp_type=ext+i tao_nls_pc_hypre_boomeramg_P_max=4")
# gpcg is left out, since its line search does not end near this tolerance.
BOUNDED = {kind: f"tao_type={kind} {prefix}pc_type=hypre coarse_to_fine=15"
           for kind, prefix in [("tron", ""), ("bnls", "tao_bnk_"), ("bntr", "tao_bnk_")]}
RED_BLACK = "relax_type=2 rap_type=1"
LBFGS_SECONDS = 2


def race(name: str, title: str, problem: str, tao: str, *, given: str = "", pfmg: str = "", lbfgs: str = "lmvm",
         tolerance: float = 1e-8) -> Row:
    runs = [Run("mlopt", "mlopt", f"{problem} {given}".strip()), Run("tao", "tao", f"{problem} {tao}")]
    if pfmg:
        runs.append(Run("pfmg", "pfmg", f"{problem} {pfmg}"))
    if lbfgs:
        plain = f"tao_type={lbfgs} tao_{lbfgs}_mat_lmvm_scale_type=scalar max_seconds={LBFGS_SECONDS}"
        runs.append(Run("lbfgs", "tao", f"{problem} {plain}", repeated=False))
    return Row("peers", name, title, tolerance, tuple(runs))


def on_huge_pages(row: Row) -> Row:
    """mlopt asks for huge pages by itself. Here glibc's allocator asks for them on the peers' behalf."""
    runs = tuple(replace(run, huge_pages=run.program != "mlopt") for run in row.runs if run.repeated)
    return replace(row, name=f"{row.name}-huge-pages", title=f"{row.title}, peers on huge pages", runs=runs)


def sized(problem: str, sizes: str, repeated: bool) -> tuple[Run, ...]:
    return tuple(Run(size, "mlopt", f"{problem} --size {size}", repeated=repeated) for size in sizes.split())


def scaling(problem: str, sizes: str) -> Row:
    return Row("scaling", problem, problem, 1e-8, sized(problem, sizes, True))


def work(problem: str, sizes: str, name: str = "", tolerance: float = 1e-6) -> Row:
    return Row("work", name or problem, problem, tolerance, sized(problem, sizes, False))


def threads(size: int) -> Row:
    runs = tuple(Run(str(cores), "mlopt", f"bratu --size {size}", cores) for cores in (1, 2))
    return Row("threads", str(size), f"bratu {size}²", 1e-8, runs)


def bound_solvers() -> Row:
    runs = tuple(Run(kind, "tao", f"torsion --size 1023 {options}") for kind, options in BOUNDED.items())
    return Row("settings", "torsion", "torsion 1023²", 1e-8, runs)


SQUARES = "63 100 255 500 1000 1023 2047"
CUBES = "15 20 31 63 100 127"
HARD = "100 300 1000"
TWO_FIELDS = "70 220 700"
HARD_CUBES = "22 47 100"

POISSON = race("poisson2d", "poisson2d 1023²", "poisson2d --size 1023", ONE_STEP, pfmg=RED_BLACK)

ROWS = [
    POISSON,
    race("poisson3d", "poisson3d 127³", "poisson3d --size 127", ONE_STEP, pfmg=RED_BLACK),
    race("bratu", "bratu 1023²", "bratu --size 1023", ONE_SET_UP),
    race("surface", "surface 1023²", "surface --size 1023", NESTED),
    race("surface-finest", "surface 1023², finest grid only", "surface --size 1023", ON_FINEST,
         given="--finest-only", lbfgs=""),
    race("bratu-gradient", "bratu 1023², mlopt given f and g only", "bratu --size 1023", ONE_SET_UP,
         given="--finest-only --hessian gradient", lbfgs=""),
    race("jumps", "jumps 1023², to 1e-5", "jumps --size 1023", ALGEBRAIC, tolerance=1e-5),
    race("torsion", "torsion 1023²", "torsion --size 1023", BOUNDED["tron"], lbfgs="blmvm"),
    race("flower-algebraic", "flower-algebraic, size 500", "flower-algebraic --size 500",
         REPEATED_ALGEBRAIC, lbfgs=""),
    on_huge_pages(POISSON),
    scaling("poisson2d", "255 511 1000 1023 2047 4095"),
    scaling("bratu", "255 511 1000 1023 2047 4095"),
    scaling("surface", "255 511 1000 1023 2047 4095"),
    scaling("poisson3d", "31 63 127 255"),
    *(threads(size) for size in (31, 127, 255, 511, 1023)),
    work("poisson2d", SQUARES, tolerance=1e-8),
    work("bratu", SQUARES, tolerance=1e-8),
    work("poisson3d", CUBES, tolerance=1e-8),
    *(work(name, HARD) for name in ("surface", "membrane", "jumps", "holes", "holes-fixed", "floating", "periodic",
                                    "ignition", "contact", "torsion", "flower", "flower-algebraic")),
    work("poisson2d --set kx=1e-3", HARD, "anisotropy-x"),
    work("poisson2d --set ky=1e-3", HARD, "anisotropy-y"),
    work("poisson3d --set kz=1e-3", HARD_CUBES, "anisotropy-z"),
    work("poisson2d --no-grid", HARD, "no-grid"),
    work("elasticity", TWO_FIELDS),
    work("flower-elasticity", TWO_FIELDS),
    work("elasticity3d", "14 31 68"),
    *(work(name, HARD_CUBES) for name in ("varcoef3d", "convection3d", "bv3d")),
    bound_solvers(),
]
