#include "../../workloads/livermore-06.c"
