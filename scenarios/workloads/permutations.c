/* Visits every order of seven items by recursive exchanges. Most of the work is calls, returns and short loops. */
#define COUNT 7

static int items[COUNT] = {1, 2, 3, 4, 5, 6, 7};
static int orders, products;

static void exchange(int first, int second) {
  int held = items[first];
  items[first] = items[second];
  items[second] = held;
}

/* Tries each remaining item in this place, and leaves the items as it found them. */
__attribute__((noinline)) static void permute(int place) {
  if (place == COUNT - 1) {
    orders++;
    products += items[0] * items[COUNT - 1];
    return;
  }
  for (int other = place; other < COUNT; other++) {
    exchange(place, other);
    permute(place + 1);
    exchange(place, other);
  }
}

/* There are 7! orders, and each ordered pair of different items stands at the two ends of 5! of them.
   The products of those pairs add up to the square of the items' sum, 28, less the sum of their squares, 140. */
int main(void) {
  permute(0);
  return orders != 5040 || products != 120 * (28 * 28 - 140);
}
