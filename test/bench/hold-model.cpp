// The hold model on SystemC: each of 1,000 pending events, when it runs, schedules itself 1 to 100 ticks ahead.
// It prints the time at which the given number of events have run.
#include <cstdlib>
#include <iostream>
#include <systemc>

static unsigned seed = 1;
static long left;

static unsigned next_delay() {
  seed = seed * 1664525u + 1013904223u;
  return 1 + (seed >> 8) % 100;
}

SC_MODULE(Holder) {
  SC_CTOR(Holder) { SC_METHOD(hold); }

  // SystemC runs each method once at the start, which schedules the first event.
  void hold() {
    if (started && --left == 0) sc_core::sc_stop();
    started = true;
    next_trigger(sc_core::sc_time::from_value(next_delay()));
  }

  bool started = false;
};

int sc_main(int, char **arguments) {
  left = std::atol(arguments[1]);
  sc_core::sc_vector<Holder> holders("holder", 1000);
  sc_core::sc_start();
  std::cout << sc_core::sc_time_stamp().value() << std::endl;
  return 0;
}
