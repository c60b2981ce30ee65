/* What the C examples do with a status. */
#ifndef FDWEIGHTS_EXAMPLES_CHECK_H
#define FDWEIGHTS_EXAMPLES_CHECK_H

#include <fdweights/fdweights.h>
#include <stdio.h>
#include <stdlib.h>

static const double pi = 3.141592653589793;

static void check(int status) {
  if (status != FDW_OK) {
    fprintf(stderr, "%s\n", fdw_last_error());
    exit(EXIT_FAILURE);
  }
}

#endif
