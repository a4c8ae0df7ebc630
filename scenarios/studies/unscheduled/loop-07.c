#include "../../workloads/livermore-07.c"
