"""Writes the HDF5 fixtures with the real writers. It needs xarray, netCDF4, h5netcdf and emcee; the tests do not."""
import emcee
import netCDF4
import numpy as np
import xarray as xr

AXES = ("chain", "draw")
# Two chains of three draws, each of which can be told by its value.
GRID = np.array([[1.0, 2, 3], [11, 12, 13]])


def save(path, engine, encoding=None, **groups):
    for i, (group, variables) in enumerate(groups.items()):
        data = xr.Dataset(variables, coords={"chain": [0, 1], "draw": [0, 1, 2]})
        data.to_netcdf(path, group=group, mode="a" if i else "w", engine=engine, encoding=encoding)


names = "zeta alpha mu tau beta sigma nu rho kappa eta".split()
save("many-variables.nc", "h5netcdf",
     posterior={name: (AXES, GRID + 100 * i) for i, name in enumerate(names)}, sample_stats={"diverging": (AXES, GRID % 10 == 2)})
save("packed.nc", "netcdf4", {"a": {"dtype": "int16", "scale_factor": 0.25, "add_offset": 5.0, "_FillValue": -9999}},
     posterior={"a": (AXES, np.where(GRID == 13, np.nan, GRID))})

with netCDF4.Dataset("big-endian.nc", "w") as file:
    for name, size in ("draw", 3), ("chain", 2), ("k", 2):
        file.createDimension(name, size)
    posterior = file.createGroup("posterior")
    posterior.createVariable("a", ">f8", ("draw", "chain"), endian="big", fill_value=np.nan)[:] = GRID.T
    posterior.createVariable("b", ">i2", ("k", "draw", "chain"), endian="big", fill_value=-99)[:] = [GRID.T + 100, GRID.T + 200]
    posterior.createVariable("design", "f8", ("k", "k"))[:] = 1
    file.createGroup("sample_stats").createVariable("lp", "f8", AXES)[:] = -GRID

xr.Dataset({"a": ("draw", GRID[0]), "b": (("draw", "k"), GRID.T + 100)}).to_netcdf("one-chain.nc", group="posterior")

# nutpie's layout for mu, log(sigma) and beta, with a deterministic.
point = np.stack([GRID, GRID / 8, GRID + 100], axis=-1)
groups = {
    "posterior": {"mu": (AXES, GRID), "beta": (AXES, GRID + 100), "sigma": (AXES, np.exp(GRID / 8)), "twice": (AXES, 2 * GRID)},
    "unconstrained_posterior": {"sigma_log__": (AXES, GRID / 8)},
}
save("nutpie-groups.nc", "h5netcdf", **groups)
flat = AXES + ("unconstrained_parameter",)
save("nutpie.nc", "h5netcdf", **groups, sample_stats={"unconstrained_draw": (flat, point), "gradient": (flat, -point)})

# Three of five steps that emcee made room for.
backend = emcee.backends.HDFBackend("emcee.h5", compression="gzip")
backend.reset(2, 1)
backend.grow(5, None)
for step in GRID.T:
    backend.save_step(emcee.State(step[:, None], log_prob=-step, random_state=()), np.ones(2))
