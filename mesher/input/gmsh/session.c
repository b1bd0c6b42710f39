#include "mesher/input/gmsh/session.h"

#include "common/base/vector.h"
#include "common/case/structure/structure.h"
#include "common/text/text.h"
#include "mesher/input/gmsh/guard.h"
#include "mesher/input/gmsh/plain_copy.h"
#include "mesher/input/input.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WARNINGS = 3 };
static const char SIZE_NAME[] = "element_size";

static void stop_gmsh(void *unused) {
    (void)unused;
    int status = 0;
    gmshLoggerStop(&status);
    gmshClear(&status);
    gmshFinalize(&status);
    rv_gmsh_leave();
}

static bool start_gmsh(rv_pool *session, rv_error *error) {
    int status = 0;
#if GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9
    gmshInitialize(0, NULL, 0, &status);
#else
    gmshInitialize(0, NULL, 0, 0, &status);
#endif
    if (status)
        return rv_fail(error, "Gmsh did not start; check that `gmsh --version` works");
    rv_pool_defer(session, stop_gmsh, NULL);
    gmshOptionSetNumber("General.Terminal", 0, &status);
    gmshOptionSetNumber("General.NoPopup", 1, &status);
    gmshOptionSetNumber("General.AbortOnError", 1, &status); // 2 kills the process
    gmshLoggerStart(&status);
    return true;
}

// Returns the lines logged since the last call.
static rv_strings take_log(rv_pool *session) {
    rv_strings lines = {0};
    char **log = NULL;
    size_t count = 0;
    int status = 0;
    gmshLoggerGet(&log, &count, &status);
    for (size_t i = 0; i < count; i++) {
        rv_strings_add(session, &lines, "%s", log[i]);
        gmshFree(log[i]);
    }
    gmshFree(log);
    gmshLoggerStop(&status);
    gmshLoggerStart(&status);
    return lines;
}

static const char *after(const char *text, const char *start) {
    return rv_text_starts_with(text, start) ? text + strlen(start) : NULL;
}

// Gmsh only warns of these, and carries on with a model that is not the one described.
static bool is_grave(const char *warning) {
    return strstr(warning, "Unable to open") || strstr(warning, "nknown") ||
           strstr(warning, "elements remain invalid");
}

// A script's own Error may bring its remedy.
static const char *remedy_for(const char *fault) {
    if (strstr(fault, "Physical") && strstr(fault, "already exists"))
        return "; keep one definition, or add to the first with +=";
    return strstr(fault, "; ") ? "" : "; correct the file";
}

// Gmsh reports most errors in its log alone.
static bool check_log(rv_draft *draft, const rv_strings *log, int status) {
    int warnings = 0;
    for (int i = 0; i < log->count; i++) {
        const char *warning = after(log->items[i], "Warning: ");
        const char *fault =
            warning && is_grave(warning) ? warning : after(log->items[i], "Error: ");
        if (fault)
            return rv_refuse(draft->error, "%s: Gmsh reports: %s%s", draft->file, fault,
                             remedy_for(fault));
        const char *note = after(log->items[i], "Direct: note: "); // as Printf is logged
        note = note ? note : after(log->items[i], "Info: note: ");
        if (note)
            rv_strings_add(draft->pool, &draft->notes, "%s", note);
        if (warning && after(warning, "-----"))
            break; // a summary that repeats the rest
        if (warning && warnings++ < MOST_WARNINGS)
            rv_draft_warn(draft, "%s: Gmsh warns: %s", draft->file, warning);
    }
    return !status || rv_refuse(draft->error,
                                "%s: Gmsh cannot read it; check that it is whole "
                                "and that it opens in Gmsh",
                                draft->file);
}

static bool is_identifier(const char *name) {
    return *name && !strchr("0123456789", *name) &&
           !name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")];
}

// DefineConstant keeps a value that is already there. Gmsh's -setnumber would do the same, but its
// values outlive the session.
static bool set_parameters(rv_pool *session, const rv_draft *draft) {
    const rv_mesh_case *mesh = &draft->setup->mesh;
    if (!mesh->parameter_count && !draft->sizes)
        return true;
    const char *path = NULL;
    FILE *file = rv_temporary_file(session, &path, draft->error);
    if (!file)
        return false;
    bool written = true;
    for (int p = 0; written && p < mesh->parameter_count; p++)
        if (is_identifier(mesh->parameters[p].name))
            written = fprintf(file, "%s = %.17g;\n", mesh->parameters[p].name,
                              mesh->parameters[p].value) > 0;
    for (int m = 0; written && draft->sizes && m < draft->setup->material_count; m++) {
        const rv_group_names *groups = &draft->setup->materials[m].groups;
        for (int g = 0; written && !draft->setup->materials[m].section && g < groups->count; g++) {
            const char *name = rv_format(session, "%s_%s", SIZE_NAME, groups->items[g].name);
            if (is_identifier(name))
                written = fprintf(file, "%s = %.17g;\n", name, draft->sizes[m] / mesh->scale) > 0;
        }
    }
    if (fclose(file) != 0 || !written)
        return rv_fail(draft->error, "cannot write %s: %s; set TMPDIR to a folder with room", path,
                       strerror(errno));
    int status = 0;
    gmshOpen(path, &status); // unlike merging, drops any macros that the caller's Gmsh left
    return true;
}

// Gmsh spells layer~{3} as layer_3, and the scan lists it as "layer_N".
static bool is_declared(const rv_strings *known, const char *name) {
    for (int i = 0; i < known->count; i++) {
        const char *item = known->items[i];
        size_t stem = strlen(item) - 1;
        bool numbered = stem > 1 && strcmp(item + stem - 1, "_N") == 0 &&
                        strncmp(item, name, stem) == 0 && name[stem] >= '1' &&
                        !name[stem + strspn(name + stem, "0123456789")];
        if (numbered || strcmp(item, name) == 0)
            return true;
    }
    return false;
}

static bool check_parameters(rv_pool *session, const rv_draft *draft, const rv_strings *known) {
    const rv_mesh_case *mesh = &draft->setup->mesh;
    bool sized = false;
    for (int i = 0; i < known->count; i++)
        sized = sized || rv_text_starts_with(known->items[i], SIZE_NAME);
    if (draft->sizes && !sized)
        return rv_refuse(draft->error,
                         "%s: %s does not take its sizes from mesh.fmax; remove that key, or "
                         "declare %s_GROUP there with DefineConstant, for each group",
                         mesh->where, mesh->file, SIZE_NAME);
    for (int p = 0; p < mesh->parameter_count; p++) {
        const rv_parameter *parameter = &mesh->parameters[p];
        if (is_declared(known, parameter->name))
            continue;
        const char *remedy = known->count ? rv_text_suggest(session, parameter->name, known)
                                          : "declare it there with DefineConstant";
        return rv_refuse(draft->error, "%s: %s has no parameter \"%s\"; %s", parameter->where,
                         mesh->file, parameter->name, remedy);
    }
    return true;
}

static bool load(rv_pool *session, rv_draft *draft, rv_script *script) {
    rv_plain_copy plain;
    script->allow_shell = draft->setup->mesh.allow_shell;
    if (!rv_script_scan(session, script, draft->file, draft->error) ||
        !rv_plain_copy_make(session, draft->file, script, &plain, draft->error) ||
        !set_parameters(session, draft))
        return false;
    take_log(session); // a name that Gmsh cannot take is refused below, as unknown
    int status = 0;
    rv_gmsh_enter(false);
    gmshMerge(plain.copies.count ? plain.copies.items[0] : draft->file, &status);
    gmshOptionSetNumber("General.Verbosity", 5, &(int){0});
    rv_strings log = take_log(session);
    for (int i = 0; i < log.count; i++) { // finds the included files whose names were computed
        log.items[i] = rv_plain_copy_restore(session, &plain, log.items[i]);
        const char *name = after(log.items[i], "Info: Reading '");
        const char *end = name ? strrchr(name, '\'') : NULL;
        if (!end)
            continue;
        name = rv_format(session, "%.*s", (int)(end - name), name);
        rv_strings_add(session, &script->opened, "%s", name);
        if (!rv_script_scan(session, script, name, draft->error))
            return false;
    }
    return check_log(draft, &log, status) && check_parameters(session, draft, &script->constants);
}

static bool refuse_groupless(rv_pool *session, const rv_draft *draft) {
    const char *fault = "no surface or volume is in a physical group";
    if (rv_is_script(draft->file))
        return rv_refuse(
            draft->error,
            "%s: %s; add one for each material, such as Physical Surface(11000) = {1};",
            draft->file, fault);
    char head[256] = "";
    FILE *file = rv_plain_copy_open(session, draft->file, &(rv_error){0});
    if (file) {
        head[fread(head, 1, sizeof head - 1, file)] = '\0';
        fclose(file);
    }
    if (strstr(head, "$PhysicalNames") && strstr(head, "\n2."))
        return rv_refuse(draft->error,
                         "%s: it names groups, but %s, as happens in format 2.2 with Mesh.SaveAll; "
                         "save it again without that option, or in format 4.1",
                         draft->file, fault);
    const char *word = rv_physical_word(RV_MAX(2, gmshModelGetDimension(&(int){0})));
    return rv_refuse(draft->error,
                     "%s: %s; give them groups in Gmsh and save it again, or name as mesh.file a "
                     ".geo that holds: Merge \"%s\"; %s(11000) = %s{:};",
                     draft->file, fault, rv_path_name(draft->file), word, strchr(word, ' ') + 1);
}

static bool find_dimension(rv_pool *session, rv_draft *draft) {
    int *groups = NULL;
    size_t count = 0;
    int status = 0;
    rv_session_join_partitions(session);
    gmshModelGetPhysicalGroups(&groups, &count, -1, &status);
    rv_session_own(session, groups);
    for (size_t i = 0; i < count; i += 2)
        draft->model->dimension = RV_MAX(draft->model->dimension, groups[i]);
    return draft->model->dimension >= 2 || (count && rv_case_has_structure(draft->setup)) ||
           refuse_groupless(session, draft);
}

static bool has_curves(rv_pool *session) {
    int *curves = NULL;
    size_t count = 0;
    int status = 0;
    gmshModelGetEntities(&curves, &count, 1, &status);
    rv_session_own(session, curves);
    bool curved = false;
    for (size_t i = 0; i < count && !curved; i += 2) {
        char *type = NULL;
        gmshModelGetType(1, curves[i + 1], &type, &status);
        curved = type && strcmp(type, "Line") != 0 && !after(type, "Discrete");
        gmshFree(type);
    }
    return curved;
}

// Later versions of Gmsh also pass the size that they would choose.
#if GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9
static double graded_size(int dimension, int tag, double x, double y, double z, void *context) {
    const double chosen = 1e22;
#else
static double graded_size(int dimension, int tag, double x, double y, double z, double chosen,
                          void *context) {
#endif
    (void)dimension, (void)tag;
    const rv_draft *draft = context;
    const double scale = draft->setup->mesh.scale;
    return fmin(chosen,
                rv_draft_graded_size(draft, (double[3]){scale * x, scale * y, scale * z}) / scale);
}

static bool generate(rv_pool *session, rv_draft *draft) {
    int *types = NULL;
    size_t type_count = 0;
    int status = 0;
    int order = draft->setup->mesh.order != 1 && has_curves(session) ? 2 : 1;
    gmshModelMeshGetElementTypes(&types, &type_count, draft->model->dimension, -1, &status);
    gmshFree(types);
    double factor = 1;
    gmshOptionGetNumber("Mesh.ScalingFactor", &factor, &status);
    if (factor != 1 && factor != draft->setup->mesh.scale)
        rv_draft_warn(draft,
                      "%s: Mesh.ScalingFactor applies only to files that Gmsh saves; set "
                      "mesh.scale: %g in the case to scale this model",
                      draft->file, factor);
    rv_gmsh_enter(true);
    if (draft->model->dimension >= 2 && !rv_session_forecast(session, draft))
        return false;
    take_log(session); // the real meshing repeats it
    gmshOptionSetNumber("Mesh.ElementOrder", order, &status);
    if (draft->sizes && draft->grading->rough)
        gmshModelMeshSetSizeCallback(graded_size, draft, &status);
    if (!type_count || !draft->model->dimension)
        gmshModelMeshGenerate(RV_MAX(draft->model->dimension, 1), &status);
    else if (order == 2) // the script has meshed itself
        gmshModelMeshSetOrder(order, &status);
    rv_strings log = take_log(session);
    return check_log(draft, &log, status);
}

// Gmsh 4.8 shows a script's numbers only if it sets them with SetNumber.
static bool read_number(const char *name, double *value) {
    double *values = NULL;
    size_t count = 0;
    gmshOnelabGetNumber(name, &values, &count, &(int){0});
    *value = count ? values[0] : *value;
    gmshFree(values);
    return count > 0;
}

bool rv_session_open(rv_pool *session, rv_draft *draft, rv_script *script) {
    if (!start_gmsh(session, draft->error) || !load(session, draft, script))
        return false;
    draft->remesh.corner_share = 0.25;
    draft->remesh.asked = read_number("Ravine/Remesh", &draft->remesh.tolerance);
    read_number("Ravine/CornerShare", &draft->remesh.corner_share);
    return find_dimension(session, draft) &&
           (!rv_is_script(draft->file) || generate(session, draft));
}
