#include "../../workloads/livermore-11.c"
