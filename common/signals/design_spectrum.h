// The elastic response spectrum that a building code, or the user's table, asks a design to meet.
#ifndef RAVINE_COMMON_SIGNALS_DESIGN_SPECTRUM_H
#define RAVINE_COMMON_SIGNALS_DESIGN_SPECTRUM_H

typedef struct {
    const char *name; // for a legend; NULL when there is none
    // A code's spectrum rises from `ground` to `plateau`, and then falls as 1 / T and as 1 / T^2.
    double ground, plateau, corners[3];
    int row_count;
    double (*rows)[2]; // a table's periods, rising, and accelerations
} rv_design_spectrum;

// EN 1998-1, 3.2.2.2, with the recommended parameters. `ground_type` counts from A.
rv_design_spectrum rv_eurocode_spectrum(double acceleration, int ground_type, int spectrum_type,
                                        double damping);
// The two-period spectrum of ASCE 7, chapter 11, from SDS, SD1 and TL. It is for 5 % damping.
rv_design_spectrum rv_asce_spectrum(double short_period, double one_second, double long_period);

// A table is linear in the logarithms, and NaN beyond its ends.
double rv_design_acceleration(const rv_design_spectrum *spectrum, double period);

#endif
