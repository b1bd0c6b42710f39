// What the tuned kernel keeps for a batch of elements that yield.
//
// Its laws work on changes: they turn a step's change of strain into that of the elastic strain.
// A strain is `parts`: the deviator in an orthonormal basis of the components that the dimension
// has, and then the change of volume.
#ifndef RAVINE_SOLVER_KERNEL_YIELDING_H
#define RAVINE_SOLVER_KERNEL_YIELDING_H

#include <stdbool.h>
#include <stdint.h>

// Antiplane: xz, yz. Otherwise: (xx - yy), xy, (xx + yy - 2 zz), and in 3D also yz, xz.
static inline int rv_part_count(int components) {
    return components == 3 ? 6 : components + 2;
}

typedef enum {
    RV_FLOW_SPRINGS,
    RV_FLOW_FADING_SPRINGS,
    RV_FLOW_CONE,
    RV_FLOW_PYRAMID,
    RV_FLOW_COUNT
} rv_flow_kind;

// A point's record, in vectors. The elastic strain counts from the start of the stage. It is
// followed by the memory of Q, [mechanism][part], and then by the law's own state.
enum {
    RV_POINT_VOLUME,
    RV_POINT_TWICE_SHEAR,
    RV_POINT_BULK,
    RV_POINT_DAMPING, // its share of the Q
    RV_POINT_PLASTIC_STRAIN,
    RV_POINT_DISSIPATED,
    RV_POINT_LAST_DISSIPATED, // in the last step
    RV_POINT_ELASTIC_STRAIN,
};

// The own state of Iwan's springs: how far the strain may yet travel before one of those that are
// not watched could yield, and then the deviator. Measured soil has more after these.
enum { RV_SPRINGS_LEEWAY, RV_SPRINGS_DEVIATOR };
enum {
    RV_FADING_SCALE, // the unit of its strains
    RV_FADING_INVERSE_SCALE,
    RV_FADING_WIDEST,
    RV_FADING_SHARE,  // F
    RV_FADING_LOSS,   // (1 - F) (1 - G/Gmax)
    RV_FADING_RELIEF, // the springs' plastic strains, each times its share
};
// Their constants are [spring]{half its reach, share}. Measured soil then has [spring]{fading}, and
// F at 0.

// What a cone or a pyramid may have. Without ANY_EXPONENT, stiffening goes with the square root.
enum { RV_STIFFENS = 1, RV_ANY_EXPONENT = 2, RV_MOVES = 4, RV_SATURATES = 8, RV_FEATURE_END = 16 };

// Their own state: the whole stress, and the last step's factor on the moduli. After the deviator,
// a cone that moves or saturates has the parts of both its back stresses.
enum { RV_PLASTIC_FACTOR, RV_PLASTIC_PRESSURE, RV_PLASTIC_DEVIATOR };

// Their constants. The floor is a share of the reference pressure.
enum { RV_EXPONENT, RV_FLOOR, RV_INVERSE_REFERENCE, RV_STIFFENING_END };
enum {
    RV_CONE_STRENGTH = RV_STIFFENING_END,
    RV_CONE_FRICTION,
    RV_CONE_INVERSE_FRICTION, // 0 for a cylinder
    RV_CONE_DILATANCY,
    RV_CONE_ISOTROPIC,
    RV_CONE_KINEMATIC,
    RV_CONE_LIMIT, // of saturating hardening: its modulus over its recall
    RV_CONE_RECALL,
    RV_CONE_TURNS, // 1 if that is rotational
    RV_CONE_END
};
enum {
    RV_PYRAMID_FRICTION = RV_STIFFENING_END,
    RV_PYRAMID_DILATION,
    RV_PYRAMID_STRENGTH,
    RV_PYRAMID_WIDEST,
    RV_PYRAMID_APEX,
    RV_PYRAMID_END
};

// Which springs of a point are looked at in every step, and when that is next reviewed.
typedef struct {
    uint8_t watched, countdown;
} rv_spring_watch;

typedef struct {
    rv_flow_kind kind;
    unsigned features;
    int mechanisms; // of Q
    int record_length;
    void *records;          // vectors: [point][record_length]
    const void *relaxation; // vectors, as rv_relative_relaxation's values
    const void *constants;  // vectors: the law's
    int constant_stride;    // from one point's to the next; 0 where they all have the same

    int mode_count;
    const void *modes;   // vectors: the weights, and then each mode, by point
    bool projects_twice; // even without plastic flow, the change of volume may leave the modes

    int spring_count;
    void *springs;          // vectors: their plastic strains, [point][spring][part of the deviator]
    rv_spring_watch *watch; // by point. It only saves work, and may start as zeros at any step.
} rv_yielding_batch;

#endif
