#include "../../workloads/livermore-14.c"
