#include "common/case/parts.h"

#include "common/text.h"

void rv_case_read_time(rv_section *top, rv_case *result) {
    rv_time_case *time = &result->time;
    rv_section section = rv_get_section(top, rv_need(top, "time"));
    time->duration = rv_get_positive(&section, rv_need(&section, "duration"), RV_UNIT_TIME, 0);
    if (!rv_text_same_word(rv_get_text(&section, "step", "auto"), "auto"))
        time->step = rv_get_positive(&section, "step", RV_UNIT_TIME, 0);
    time->step_where = rv_where(&section, "step");
    time->scheme =
        (rv_scheme)rv_get_choice(&section, "scheme", "central-difference", RV_CENTRAL_DIFFERENCE);
    rv_section_end(&section);
}

void rv_case_read_solver(rv_section *top, rv_case *result) {
    rv_section section = rv_get_section(top, "solver");
    result->precision =
        (rv_precision)rv_get_choice(&section, "precision", "single|double", RV_SINGLE);
    result->kernel = (rv_kernel_choice)rv_get_choice(
        &section, "kernel", "auto|avx512|avx2|baseline|reference", RV_KERNEL_AUTO);
    rv_section_end(&section);
}
