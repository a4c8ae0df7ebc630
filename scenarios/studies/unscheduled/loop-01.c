#include "../../workloads/livermore-01.c"
