#include "common/members/cross_section.h"

#include "common/base/vector.h"

const char *const rv_member_kind_names[3] = {"beam", "truss", "shell"};

static const double RECTANGLE_SHEAR_FACTOR = 5.0 / 6;

// Saint-Venant's series.
static double rectangle_torsion(double longer, double shorter) {
    double sum = 0;
    for (int n = 1; n < 40; n += 2)
        sum += tanh(n * RV_PI * longer / (2 * shorter)) / pow(n, 5);
    return longer * pow(shorter, 3) / 3 * (1 - 192 / pow(RV_PI, 5) * shorter / longer * sum);
}

void rv_make_rectangle(rv_cross_section *section, double width, double depth) {
    section->width = width;
    section->depth = depth;
    section->area = width * depth;
    section->shear_area = RECTANGLE_SHEAR_FACTOR * section->area;
    section->inertia[0] = section->area * width * width / 12;
    section->inertia[1] = section->area * depth * depth / 12;
    section->torsion = rectangle_torsion(fmax(width, depth), fmin(width, depth));
}

// The shear factor is Cowper's.
void rv_make_tube(rv_cross_section *section, double diameter, double wall, double poisson) {
    const double hollow = pow(1 - 2 * wall / diameter, 2), spread = pow(1 + hollow, 2);
    section->round = true;
    section->width = section->depth = diameter;
    section->area = RV_PI * wall * (diameter - wall);
    section->shear_area = section->area * 6 * (1 + poisson) * spread /
                          ((7 + 6 * poisson) * spread + (20 + 12 * poisson) * hollow);
    section->torsion = section->area * diameter * diameter * (1 + hollow) / 8;
    section->inertia[0] = section->inertia[1] = section->torsion / 2;
}

void rv_make_given(rv_cross_section *section, double area, const double inertia[2],
                   double torsion) {
    section->area = area;
    section->shear_area = RECTANGLE_SHEAR_FACTOR * area;
    section->inertia[0] = inertia[0];
    section->inertia[1] = inertia[1];
    section->torsion = torsion;
    section->width = inertia[0] > 0 ? sqrt(12 * inertia[0] / area) : sqrt(area);
    section->depth = inertia[1] > 0 ? sqrt(12 * inertia[1] / area) : sqrt(area);
}
