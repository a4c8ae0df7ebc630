#include "../../workloads/livermore-13.c"
