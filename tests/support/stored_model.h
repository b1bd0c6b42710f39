// A small model with every stored member set, for the tests of the files and of their readers.
#ifndef RAVINE_TESTS_STORED_MODEL_H
#define RAVINE_TESTS_STORED_MODEL_H

#include "common/model.h"

// A strip of `columns` by `rows` unit squares from the origin, in quadrilaterals of degree 3,
// alternately of groups 11000 and 10000. Each top cell has a patch and a line point; the
// receivers "a" and "b" lie in the first and last cells.
rv_model *stored_model(int columns, int rows);
// Returns the path of the model, written as model.h5 in the scratch folder.
const char *store_model(const rv_model *model);

#endif
