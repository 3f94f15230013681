#include "app.h"
#include "board.h"

int main(void)
{
    app_start();
    for (;;) {
        if (!app_poll()) {
            board_idle();
        }
    }
}
