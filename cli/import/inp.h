// An .inp model of DAMIAN or WAVES. Nodes and materials are numbered from 0 here, and from 1 there.
#ifndef RAVINE_CLI_IMPORT_INP_H
#define RAVINE_CLI_IMPORT_INP_H

#include "cli/import/damian.h"

typedef enum { RV_INP_SOLID, RV_INP_INCOMING, RV_INP_DASHPOT } rv_inp_role;

typedef struct {
    rv_inp_role role;
    int dimension; // of the model that it belongs in
    int node_count, corner_count;
    int gmsh_type;
} rv_inp_type;

typedef struct {
    double x[3];
    unsigned fixed; // a bit for each axis
    unsigned held;  // of those, the ones that a group of faces holds
    bool used;      // by a solid element
} rv_inp_node;

typedef struct {
    const rv_inp_type *type;
    int id, line, material;
    int nodes[9]; // in Gmsh's order
    int group;
} rv_inp_element;

// A side of a solid element that belongs to a boundary group.
typedef struct {
    int corners[4];
    int group;
} rv_inp_patch;

typedef struct {
    int node, axis;
    bool repeated; // an earlier load has this place, and WAVES applies only the first
} rv_inp_load;

// The boundary group that holds x; those of y and z follow.
enum { RV_INP_FIXED_GROUP = 11 };

typedef struct {
    rv_pool *pool;
    const char *path;
    rv_strings notes;
    rv_damian_run run;
    int dimension;
    bool has_wave, loads_from_file;
    int node_count, material_count, element_count, load_count, output_count, patch_count;
    rv_inp_node *nodes;
    rv_damian_material *materials;
    rv_inp_element *elements;
    rv_inp_load *loads;
    int *outputs;
    rv_inp_patch *patches;
} rv_inp;

// The model starts with only its pool and path.
bool rv_inp_read(rv_inp *model, const char *text, rv_error *error);
// Gives each solid element its group, and lists the patches.
bool rv_inp_find_groups(rv_inp *model, rv_error *error);

#endif
