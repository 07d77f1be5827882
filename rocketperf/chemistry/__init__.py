"""Reactants, mechanisms, equilibrium, rates and transport. The only package that calls Cantera."""
