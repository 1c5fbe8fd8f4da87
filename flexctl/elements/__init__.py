"""The physics of each element: its deformations, its inertia and its loads."""
