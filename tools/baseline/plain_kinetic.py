"""1D equilibrium, frozen and finite-rate nozzle flow as a plain Cantera + SciPy script.

It is what a user would write for themselves, so it is the speed baseline. "One run of the plain script"
is one call of `baseline_job()()`. With more passes and a tighter tolerance it is also the accuracy reference.
"""

import timeit

import cantera as ct
import numpy as np
import walls
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.optimize import brentq, minimize_scalar

G0 = 9.80665


def burn(gas, moles, h, p):
    """Equilibrium chamber from moles of atoms (every element needs its atom as a species) and h in J/kg."""
    gas.TPX = 3000, p, moles
    gas.equilibrate("TP")
    gas.HP = h, p
    gas.equilibrate("HP")
    return gas.state


def limit(gas, chamber, area_ratio, shifting):
    gas.state = chamber
    h0, s0, p0 = gas.h, gas.s, gas.P

    def flux(lnp):
        gas.SP = s0, p0 * np.exp(lnp)
        if shifting:
            gas.equilibrate("SP")
        return gas.density * np.sqrt(2 * (h0 - gas.h))

    t = minimize_scalar(lambda z: -flux(z), bounds=(-0.75, -0.45), method="bounded")
    m = -t.fun
    flux(brentq(lambda z: m / flux(z) - area_ratio, t.x, -np.log(40 * area_ratio**1.25), xtol=1e-9))
    u = np.sqrt(2 * (h0 - gas.h))
    return p0 / m, (u + gas.P * area_ratio / m) / G0


def kinetic(gas, chamber, wall, rt, passes=1, rtol=1e-7):
    """Pressure-specified through the throat, then area-specified. Returns c*, vacuum Isp, exit T."""
    gas.state = chamber
    h0, s0, p0, W = gas.h, gas.s, gas.P, gas.molecular_weights
    x, area = wall[:, 0] * rt, wall[:, 1] ** 2
    A = CubicSpline(x, area)
    dA = A.derivative()
    z, g = -np.geomspace(1e-4, 2.2, 120), []
    for zi in z:
        gas.SP = s0, p0 * np.exp(zi)
        gas.equilibrate("SP")
        g.append(gas.density * np.sqrt(2 * (h0 - gas.h)))
    g = np.array(g)

    def pressure_table(z, g):  # ln p against x for this flux curve
        f = CubicSpline(-z, g)
        zt = minimize_scalar(lambda v: -f(v), bounds=(0.4, 0.8), method="bounded", options={"xatol": 1e-9}).x
        signed = np.sign(-z - zt) * np.sqrt(np.maximum(f(zt) / g - 1, 0))
        keep = np.abs(-z - zt) > 2e-3
        to_z = CubicSpline(signed[keep], z[keep])
        near = (x <= 0) | (area < 0.8 * f(zt) / g[-1])
        return PchipInterpolator(x[near], to_z(np.sign(x[near]) * np.sqrt(np.maximum(area[near] - 1, 0)))), float(f(zt))

    def chemistry(T, p, Y, u):
        gas.set_unnormalized_mass_fractions(Y)
        gas.TP = T, p
        w = gas.net_production_rates / (gas.density * u)
        return w * W, gas.partial_molar_enthalpies @ w, w.sum() * gas.mean_molecular_weight

    def by_pressure(s, y):
        dY, q, _ = chemistry(y[1], p0 * np.exp(lnp(s)), y[2:], y[0])
        work = gas.P / gas.density * dlnp(s)
        return np.r_[-work / y[0], (work - q) / gas.cp, dY]

    def by_area(s, y):
        u, T = y[:2]
        gas.set_unnormalized_mass_fractions(y[2:])
        RT = ct.gas_constant / gas.mean_molecular_weight * T
        dY, q, dn = chemistry(T, m / (u * A(s)) * RT, y[2:], u)
        cp = gas.cp
        du = (dA(s) / A(s) + q / (cp * T) - dn) / (u / RT - 1 / u - u / (cp * T))
        return np.r_[du, -(q + u * du) / cp, dY]

    xs = float(np.interp(1.12, area[x > 0], x[x > 0]))
    atol = np.r_[1e-4, 1e-4, np.full(gas.n_species, 1e-11)]
    for _ in range(passes):
        lnp, m = pressure_table(z, g)
        dlnp = lnp.derivative()
        gas.state = chamber
        gas.SP = s0, p0 * np.exp(lnp(x[0]))
        gas.equilibrate("SP")
        sol = solve_ivp(
            by_pressure,
            (x[0], lnp.x[-1]),
            np.r_[np.sqrt(2 * (h0 - gas.h)), gas.T, gas.Y],
            method="LSODA",
            rtol=rtol,
            atol=atol,
            dense_output=True,
        )
        s = np.r_[np.linspace(x[0] * 0.9, -0.5 * rt, 30, endpoint=False), np.linspace(-0.5 * rt, lnp.x[-1], 70)]
        y = sol.sol(s)
        z = lnp(s)
        g = p0 * np.exp(z) / (ct.gas_constant * y[1] * (y[2:].T / W).sum(1)) * y[0]
    m = pressure_table(z, g)[1]
    y = sol.sol(xs)
    a_here = m * ct.gas_constant * y[1] * (y[2:] / W).sum() / (p0 * np.exp(lnp(xs)) * y[0])
    xs = float(np.interp(a_here, area[x > 0], x[x > 0]))
    y = solve_ivp(by_area, (xs, x[-1]), y, method="LSODA", rtol=rtol, atol=atol).y[:, -1]
    return p0 / m, (y[0] + ct.gas_constant * y[1] * (y[2:] / W).sum() / y[0]) / G0, y[1]


def gri_subset(names="C CO CO2 H H2 H2O N N2 NO O O2 OH"):
    full, keep = ct.Solution("gri30.yaml"), names.split()
    reactions = []
    for r in full.reactions():
        collider = r.third_body.name if r.third_body else "M"
        if {*r.reactants, *r.products, collider} <= {*keep, "M"}:
            if r.third_body and collider == "M":
                r.third_body.efficiencies = {k: v for k, v in r.third_body.efficiencies.items() if k in keep}
            reactions.append(r)
    nasa = {s.name: s for s in ct.Species.list_from_file("nasa_gas.yaml")}
    return ct.Solution(thermo="ideal-gas", kinetics="gas", species=[nasa[k] for k in keep], reactions=reactions)


def baseline_job(gas=None):
    """N2O4/A-50 at 100 psia through a 15 degree cone of area ratio 40, chamber included."""
    gas, wall = gas or gri_subset(), walls.cone(40, 15)
    atoms = {"C": 0.01664, "H": 0.1290, "N": 0.09131, "O": 0.08694}
    return lambda: kinetic(gas, burn(gas, atoms, 0.255e6, 6.895e5), wall, 0.0335, rtol=1e-6)


if __name__ == "__main__":
    job = baseline_job()
    print("c* {:.1f} m/s, vacuum Isp {:.2f} s, exit temperature {:.0f} K".format(*job()))
    print(f"{min(timeit.repeat(job, number=1, repeat=7)):.3f} s a run")
