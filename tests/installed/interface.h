// The files of this folder make one program, which uses all that the installed headers declare.
// test_install compiles and links it against an installation. A line, once released, stays: a
// change that breaks it breaks users' programs too.
#ifndef RAVINE_TESTS_INSTALLED_INTERFACE_H
#define RAVINE_TESTS_INSTALLED_INTERFACE_H

#include <common/basis.h>
#include <common/case.h>
#include <common/case/section.h>
#include <common/constitutive.h>
#include <common/document.h>
#include <common/error.h>
#include <common/expression.h>
#include <common/geometry.h>
#include <common/materials/registry.h>
#include <common/materials/tensor.h>
#include <common/model.h>
#include <common/model_file.h>
#include <common/pool.h>
#include <common/shape.h>
#include <common/signal.h>
#include <common/units.h>
#include <common/unroll.h>
#include <common/version.h>
#include <mesher/mesher.h>
#include <postproc/postproc.h>
#include <solver/solver.h>

#define SAME(a, ...) __builtin_types_compatible_p(a *, __typeof__(__VA_ARGS__) *)

#endif
