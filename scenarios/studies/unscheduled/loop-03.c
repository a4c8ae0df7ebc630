#include "../../workloads/livermore-03.c"
