#include "../../workloads/livermore-09.c"
