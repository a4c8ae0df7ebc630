#include "../../workloads/livermore-04.c"
