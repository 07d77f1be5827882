"""The supersonic flow from a start plane to the lip."""

import numpy as np

from rocketperf.chemistry.solution import no_reactions
from rocketperf.chemistry.thermo import GAS_CONSTANT
from rocketperf.errors import ConvergenceError
from rocketperf.geometry.wall import Wall
from rocketperf.numerics.jit import Floats
from rocketperf.solvers.moc import marching, tube_state
from rocketperf.solvers.moc.marching import EDGE_ANGLE, EDGE_PRESSURE, SQUARE
from rocketperf.solvers.moc.tube_state import AXIAL, GAMMA, IMPULSE, PRESSURE, PV, RADIAL, SPECIES, TEMPERATURE
from rocketperf.solvers.sheet import Sheet
from rocketperf.solvers.transonic.gas_path import DEEPEST
from rocketperf.solvers.transonic.mesh import Tubes
from rocketperf.solvers.zones import ZonedGas

MAX_MESH_POINTS = 3_000_000
_POINTS_PER_CALL = 8000  # Python gets control back this often, so that Ctrl-C works.
_TURNING = 0.6  # radians, over the number of tubes


def march_supersonic(gas: ZonedGas, tubes: Tubes, start: Sheet, flux: float, wall: Wall, scale: float) -> Sheet:
    """Return the stations from `start`, a sheet of one station, to the lip. `flux` is over the throat's area."""
    medium, flows = gas.zones[0].medium, flux * tubes.shares
    reactions = medium.reactions if medium else no_reactions(gas.mixture.gas_count)
    enthalpies = np.array([zone.chamber.point.enthalpy for zone in gas.zones])
    model = tube_state.Gas(gas.mixture.thermo, reactions.rates, _path_tables(gas), enthalpies, gas.total_pressure)
    stops = np.array([start.x[0], *(joint for joint in wall.joints if start.x[0] < joint < wall.end), wall.end])
    nozzle = marching.Nozzle(wall.curve, stops, flows, tubes.zones, scale, _TURNING / flows.size)
    species = gas.mixture.gas_count if medium else 0
    work, scratch = tube_state.new_work(model, species), marching.new_scratch(flows.size, species)

    rows, edge_rows = _start_rows(start, flows, float(wall.radius(start.x[0])), species)
    recent = np.array([start.x[0] - 1.0, start.x[0]]), np.array([rows, rows]), np.array([edge_rows, edge_rows])
    parts: list[list[Floats]] = []
    size = max(_POINTS_PER_CALL // flows.size, 8)
    while recent[0][-1] < wall.end:
        arrays = [np.concatenate([values, np.empty((size, *values.shape[1:]))]) for values in recent]
        filled, failed = marching.advance(nozzle, model, work, scratch, *arrays)
        reactions.reraise()
        x, states, edges = (values[:filled] for values in arrays)
        if failed >= 0:
            _raise_subsonic(x[-1], float(np.sqrt(edges[-1, SQUARE, failed : failed + 2]).mean()), states[-1, failed])
        parts.append([values[2 if parts else 1 :] for values in (x, states, edges)])
        recent = x[-2:], states[-2:], edges[-2:]
        if len(parts) * size * flows.size > MAX_MESH_POINTS:
            raise ConvergenceError(
                f"The march needs over {MAX_MESH_POINTS:,} mesh points, and has reached x = {x[-1]:.3g} throat radii. "
                "Lower `resolution`, or merge very thin zones."
            )
    return _as_sheet(gas, tubes, *(np.concatenate(values) for values in zip(*parts, strict=True)))


def _path_tables(gas: ZonedGas) -> Floats:
    if gas.zones[0].medium:
        return np.empty((0, 0, 4))
    z = np.arange(0.0, DEEPEST - 1.0, tube_state.PATH_STEP)
    columns = [
        (path.pv_at(z), 0.5 * path.speed_at(z) ** 2, path.curves[2].at(z), path.gamma_at(z)) for path in gas.paths
    ]
    return np.transpose(columns, (0, 2, 1)).copy()


def _start_rows(start: Sheet, flows: Floats, wall_radius: float, species: int) -> tuple[Floats, Floats]:
    """Return the tubes and edges. To fill the wall exactly, all tubes expand by one small step in ln p."""
    (u, v), pv, gamma = start.speed[0] * [np.cos(start.angle[0]), np.sin(start.angle[0])], start.pv[0], start.gamma[0]
    areas = flows * pv / (start.pressure[0] * u)
    give = areas * (1.0 / gamma - pv / u**2)
    expansion = (wall_radius**2 - areas.sum()) / give.sum()
    areas, u, pv = areas + give * expansion, u + pv / u * expansion, pv * (1.0 - expansion * (1.0 - 1.0 / gamma))
    edges = np.zeros((3, flows.size + 1))
    edges[SQUARE, 1:] = np.cumsum(areas)
    rows = np.empty((flows.size, SPECIES + species))
    rows[:, IMPULSE], rows[:, RADIAL], rows[:, AXIAL] = u + pv / u, v, u
    rows[:, PRESSURE], rows[:, PV], rows[:, GAMMA] = flows * pv / (u * areas), pv, gamma
    rows[:, TEMPERATURE] = pv / (GAS_CONSTANT * start.moles[0].sum(axis=1))
    rows[:, SPECIES:] = start.moles[0, :, :species]
    return rows, edges


def _raise_subsonic(x: float, r: float, tube: Floats) -> None:
    mach = tube[AXIAL] / np.sqrt(tube[GAMMA] * tube[PV])
    raise ConvergenceError(
        f"The flow turns subsonic at x = {x:.3g}, r = {r:.3g} throat radii, from an axial Mach number of {mach:.2f}. "
        "The wall turns inwards too fast, or its shock forms a Mach disk on the axis. Use a gentler or longer contour."
    )


def _as_sheet(gas: ZonedGas, tubes: Tubes, x: Floats, states: Floats, edges: Floats) -> Sheet:
    pressure, u, v = states[..., PRESSURE], states[..., AXIAL], states[..., RADIAL]
    if gas.zones[0].medium:
        moles = np.maximum(states[..., SPECIES:], 0.0)
    else:
        z = np.log(gas.total_pressure / pressure)
        moles = np.concatenate([path.moles_at(z[:, tubes.of_zone(k)]) for k, path in enumerate(gas.paths)], axis=1)
    edge_fields = np.sqrt(edges[:, SQUARE]), edges[:, EDGE_PRESSURE], edges[:, EDGE_ANGLE]
    return Sheet(
        x, *edge_fields, pressure, np.hypot(u, v), np.arctan2(v, u), states[..., PV], states[..., GAMMA], moles
    )
