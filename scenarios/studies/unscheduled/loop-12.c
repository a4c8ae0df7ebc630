#include "../../workloads/livermore-12.c"
