/* The older names of the macros that return on failure. This builds against both headers. */
#include <assert.h>
#include <lqr.h>

static LqrRetVal first_failure(LqrRetVal result, int holds, void *pointer) {
    CATCH(result);
    CATCH_F(holds);
    CATCH_MEM(pointer);
    return LQR_OK;
}

static const char *text_unless_null(void *pointer) {
    TRY_N_N(pointer);
    return "text";
}

int main(void) {
    int some = 0;
    assert(first_failure(LQR_OK, TRUE, &some) == LQR_OK);
    assert(first_failure(LQR_USRCANCEL, FALSE, NULL) == LQR_USRCANCEL);
    assert(first_failure(LQR_OK, FALSE, NULL) == LQR_ERROR);
    assert(first_failure(LQR_OK, TRUE, NULL) == LQR_NOMEM);
    assert(text_unless_null(&some) && !text_unless_null(NULL));
    return 0;
}
