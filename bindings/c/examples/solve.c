// Solves a norm equation, and writes a representation over a smaller field.
//
//     cc solve.c $(pkg-config --cflags --libs hilbert90)

#include <hilbert90.h>
#include <stdio.h>

static int solve(hilbert90_context *context) {
    int status = hilbert90_norm(context, "CF(7)", "Q", "29");
    if (status != HILBERT90_OK) return status;
    printf("29 is the norm of %s\n", hilbert90_get(context, "/solution"));

    const char *quaternion_group = "[ [[0,1],[-1,0]], [[E(4),0],[0,-E(4)]] ]";
    status = hilbert90_descend(context, quaternion_group, "Q(Sqrt(-2))");
    if (status != HILBERT90_OK) return status;
    printf("over %s: %s\n", hilbert90_get(context, "/field"), hilbert90_get(context, "/generators"));
    return HILBERT90_OK;
}

int main(void) {
    hilbert90_context *context = hilbert90_new();
    int status = solve(context);
    if (status != HILBERT90_OK) fprintf(stderr, "%s\n", hilbert90_message(context));
    hilbert90_free(context);
    return status;
}
