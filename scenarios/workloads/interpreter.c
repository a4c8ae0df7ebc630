/* A stack machine counts primes by trial division. Its switch becomes a jump table, and CALL goes through a table
   of functions: two indirect jumps whose targets depend on the bytecode. */
enum opcode { PUSH, LOAD, STORE, INCREMENT, CALL, JUMP, JUMP_IF_ZERO, JUMP_IF_LESS, RETURN };
enum variable { CANDIDATE, DIVISOR, PRIMES, VARIABLES };
enum function { MULTIPLY, MODULO };

static int multiply(int left, int right) {
  return left * right;
}

static int modulo(int left, int right) {
  return left % right;
}

static int (*const functions[])(int, int) = {[MULTIPLY] = multiply, [MODULO] = modulo};

struct instruction {
  short opcode, operand;
};

/* The places in the program that jumps go to. */
enum label { TEST = 2, DIVIDE = 4, PRIME = 15, NEXT = 16 };

static const struct instruction count_primes[] = {
  {PUSH, 2}, {STORE, CANDIDATE},
  [TEST] = {PUSH, 2}, {STORE, DIVISOR},
  /* A candidate that is less than the divisor's square is prime. */
  [DIVIDE] = {LOAD, CANDIDATE}, {LOAD, DIVISOR}, {LOAD, DIVISOR}, {CALL, MULTIPLY}, {JUMP_IF_LESS, PRIME},
  /* One that leaves no remainder is not. */
  {LOAD, CANDIDATE}, {LOAD, DIVISOR}, {CALL, MODULO}, {JUMP_IF_ZERO, NEXT},
  {INCREMENT, DIVISOR}, {JUMP, DIVIDE},
  [PRIME] = {INCREMENT, PRIMES},
  [NEXT] = {INCREMENT, CANDIDATE}, {LOAD, CANDIDATE}, {PUSH, 400}, {JUMP_IF_LESS, TEST},
  {RETURN, PRIMES},
};

static int variables[VARIABLES], stack[8];

static int interpret(const struct instruction *program) {
  int *top = stack;
  for (const struct instruction *next = program;;) {
    int operand = next->operand;
    switch (next++->opcode) {
      case PUSH:
        *++top = operand;
        break;
      case LOAD:
        *++top = variables[operand];
        break;
      case STORE:
        variables[operand] = *top--;
        break;
      case INCREMENT:
        variables[operand]++;
        break;
      case CALL:
        top--;
        top[0] = functions[operand](top[0], top[1]);
        break;
      case JUMP:
        next = program + operand;
        break;
      case JUMP_IF_ZERO:
        if (*top-- == 0) next = program + operand;
        break;
      case JUMP_IF_LESS:
        top -= 2;
        if (top[1] < top[2]) next = program + operand;
        break;
      case RETURN:
        return variables[operand];
      default:
        return -1;
    }
  }
}

/* There are 78 primes below 400. */
int main(void) {
  return interpret(count_primes) != 78;
}
