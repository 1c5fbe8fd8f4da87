"""Buckling, Campbell diagrams and Floquet multipliers."""
