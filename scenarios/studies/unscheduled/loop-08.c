#include "../../workloads/livermore-08.c"
