// The names and units of the datasets of results.h5, as attributes.
#include "common/files/results_finish.h"

#include "common/text/text.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *pattern, *name, *units; // `units` is NULL where the columns have their own
} label;

// By the path under results/. The first that matches counts.
static const label DATASETS[] = {
    {"columns/*", "Names of the columns", ""},
    {"coordinates/*", "Coordinates x, y, z", "m"},
    {"times/*", "Time", "s"},
    {"histories/time", "Time", "s"},
    {"snapshot_times", "Time of each snapshot", "s"},
    {"tolerances/*/displacement", "Greatest error of each point", "m"},
    {"tolerances/*/velocity", "Greatest error of each point", "m/s"},
    {"tolerances/*/acceleration", "Greatest error of each point", "m/s^2"},
    {"histories/rigid_motion/*", "Rigid motion of groups", NULL},
    {"histories/reactions", "Force and moment of each support on the body", NULL},
    {"histories/sections/*/forces", "Force and moment across the section", NULL},
    {"histories/storeys/*/forces", "Force and moment of each storey on the floor under it", NULL},
    {"histories/receivers/section_forces", "Section forces", NULL},
    {"histories/receivers/rotation", "Rotation", "rad"},
    {"structure/motion", "Displacement x, y, z, and rotation about them", "m, rad"},
    {"structure/line_forces", "n, v2, v3, t, m2, m3 at the start and at the end", "N, N m"},
    {"structure/surface_forces", "n1, n2, n12, m1, m2, m12, v1, v2", "N/m, N m/m"},
    {"histories/energy", "Energy and work", NULL},
    {"histories/plasticity", "Energy that yielding has dissipated, and its rate", NULL},
    {"histories/force_displacement", "Force against displacement", NULL},
    {"*/displacement", "Displacement", "m"},
    {"*/velocity", "Velocity", "m/s"},
    {"*/acceleration", "Acceleration", "m/s^2"},
    {"histories/*/strain", "Strain xx, yy, zz, xy, yz, xz, and plastic strain", "1"},
    {"*/strain", "Strain xx, yy, zz, xy, yz, xz", "1"},
    {"*/stress", "Stress xx, yy, zz, xy, yz, xz", "Pa"},
    {"fields/von_mises", "Von Mises stress", "Pa"},
    {"fields/stage_displacement", "Displacement that the stages left", "m"},
    {"fields/plastic_strain", "Equivalent plastic strain", "1"},
    {"fields/dissipated_energy", "Dissipated energy", "J/m^3"},
    {"fields/dissipation_rate", "Rate of dissipation", "W/m^3"},
    {"fields/damage", "Damage", "1"},
    {"fields/peak_displacement", "Peak length of the displacement", "m"},
    {"fields/peak_velocity", "Peak length of the velocity", "m/s"},
    {"fields/peak_acceleration", "Peak length of the acceleration", "m/s^2"},
    {"fields/peak_relative_displacement", "Peak displacement relative to the base", "m"},
    {"fields/peak_strain", "Peak size of the strain xx, yy, zz, xy, yz, xz", "1"},
    {"fields/peak_stress", "Peak size of the stress xx, yy, zz, xy, yz, xz", "Pa"},
    {"fields/peak_von_mises", "Peak von Mises stress", "Pa"},
    {"fields/peak_shear_strain", "Peak of the greatest engineering shear strain", "1"},
    {"fields/peak_shear_stress", "Peak shear stress", "Pa"},
    {"fields/modulus_ratio", "G / Gmax", "1"},
    {"fields/damping_ratio", "Damping ratio", "1"},
    {"tables/*/columns", "Names of the columns", ""},
    {"tables/*/values", NULL, NULL},
    {"copies", "Node and material of each row of the fields after the nodes", ""},
    {"ranks", "Rank that solved each cell", ""},
    {"committed", "Valid samples and snapshots", ""},
    {"header", "Nodes; 1 for single precision", ""},
    {"*", NULL, ""},
};

// By "DATASET:COLUMN". A star stands for forces and energies on a unit of thickness in 2D.
static const char *const COLUMN_UNITS[][2] = {
    {"*rigid_motion/*_u[xyz]", "m"},
    {"*rigid_motion/*_r[xyz]", "rad"},
    {"*rigid_motion/*_v[xyz]", "m/s"},
    {"*rigid_motion/*_vr[xyz]", "rad/s"},
    {"*rigid_motion/*_a[xyz]", "m/s^2"},
    {"*rigid_motion/*_ar[xyz]", "rad/s^2"},
    {"histories/plasticity:rate", "W*"},
    {"histories/plasticity:*", "J*"},
    {"histories/energy:*", "J*"},
    {"histories/force_displacement:displacement", "m"},
    {"histories/force_displacement:force", "N*"},
    {"histories/force_displacement:*", "1"},
    {"*structure/shell_*:m[12]*", "N m/m"},
    {"*structure/shell_*:[nv][12]*", "N/m"},
    {"*structure/beam_*:[mt]*_m??", "N m*"},
    {"*structure/beam_*:[nv]*", "N*"},
    {"*section_forces:*_[mt]", "N m*"},
    {"*section_forces:*_m[123]*", "N m, or N m/m in a shell"},
    {"*section_forces:*_[nv][123]*", "N, or N/m in a shell"},
    {"histories/*[_:]m[xyz]", "N m*"},
    {"histories/*:moment[12]", "N m*"},
    {"histories/*:torsion", "N m*"},
    {"histories/*", "N*"},
    {"*_ln_sigma", "1"},
    {"*:time", "s"},
    {"*:frequency", "Hz"},
    {"*_phase", "degree"},
    {"transfer/load:*", "m"},
    {"*:*_ratio*", "1"},
    {"*runs/acceleration_*", "m/s^2"},
    {"*:period", "s"},
    {"*:depth", "m"},
    {"*:[xyz]", "m"},
    {"*:vs*", "m/s"},
    {"*:*stress*", "Pa"},
    {"impedance:k_r?_r?_*", "N m/rad*"},
    {"impedance:k_r?_*", "N m/m*"},
    {"impedance:k_?_r?_*", "N/rad*"},
    {"impedance:*", "N/m*"},
    {"*/aggravation:*", "1"},
    {"*/amplification:*", "1"},
    {"*:aggravation_*", "1"},
    {"*/response:*", "m/s^2"},
    {"*:*pga*", "m/s^2"},
    {"*:*_a[xyz]_peak*", "m/s^2"},
    {"*:peak_acceleration*", "m/s^2"},
    {"*", "1"},
};

typedef struct {
    const rv_h5 *file;
    rv_strings tables;
    int32_t dimension;
    rv_error *error;
} labelling;

// One for each column.
static rv_strings list_units(const labelling *self, const char *owner, const char *columns) {
    rv_pool *pool = self->file->pool;
    const rv_strings names = rv_h5_read_texts(pool, self->file, columns, self->error);
    rv_strings units = {0};
    for (int c = 0; c < names.count; c++) {
        const char *key = rv_format(pool, "%s:%s", owner, names.items[c]);
        int k = 0;
        while (fnmatch(COLUMN_UNITS[k][0], key, 0) != 0)
            k++;
        const char *unit = COLUMN_UNITS[k][1];
        rv_strings_add(pool, &units, "%.*s%s", (int)strcspn(unit, "*"), unit,
                       strchr(unit, '*') && self->dimension == 2 ? "/m" : "");
    }
    return units;
}

static void label_dataset(const labelling *self, const char *path) {
    rv_pool *pool = self->file->pool;
    if (!rv_text_starts_with(path, "results/"))
        return;
    const char *own = path + strlen("results/");
    const label *found = DATASETS;
    while (fnmatch(found->pattern, own, 0) != 0)
        found++;
    const char *name = found->name ? found->name : rv_path_name(own);
    rv_strings units = {0};
    const long table =
        rv_text_starts_with(own, "tables/") ? strtol(own + strlen("tables/"), NULL, 10) : 0;
    if (found->units) {
        rv_strings_add(pool, &units, "%s", found->units);
    } else if (table >= 1 && table <= self->tables.count) {
        name = self->tables.items[table - 1];
        units = list_units(self, name, rv_format(pool, "%s/columns", rv_path_folder(pool, path)));
    } else {
        units = list_units(self, own, rv_format(pool, "results/columns%s", strchr(own, '/')));
    }
    rv_h5_set_attribute(self->file, path, "long_name", (rv_strings){1, &name}, true, self->error);
    if (units.count && *units.items[0])
        rv_h5_set_attribute(self->file, path, "units", units, found->units, self->error);
}

bool rv_results_label(const rv_h5 *file, rv_error *error) {
    labelling self = {file, rv_h5_read_texts(file->pool, file, "results/table_names", error),
                      .error = error};
    const hid_t header = rv_h5_own(file->pool, H5Tcreate(H5T_COMPOUND, sizeof self.dimension));
    H5Tinsert(header, "dimension", 0, H5T_NATIVE_INT32);
    rv_h5_read(file, "model/header", header, rv_h5_rows(0, 1), &self.dimension, error);
    const rv_strings datasets = rv_h5_list_datasets(file, error);
    for (int i = 0; i < datasets.count; i++)
        label_dataset(&self, datasets.items[i]);
    return rv_ok(error);
}
