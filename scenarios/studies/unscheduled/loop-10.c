#include "../../workloads/livermore-10.c"
