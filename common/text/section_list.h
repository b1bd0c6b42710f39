// Reads the items of a list one at a time, where they are lists themselves or differ in kind.
#ifndef RAVINE_COMMON_TEXT_SECTION_LIST_H
#define RAVINE_COMMON_TEXT_SECTION_LIST_H

#include "common/text/section.h"

// The section as if `key` held only one item of its list.
rv_section rv_section_element(rv_section *section, const char *key, int index);

#endif
