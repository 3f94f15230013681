#ifndef UART_H
#define UART_H

/* From the timer's interrupt: moves bytes between the queues and the UART's FIFOs. */
void uart_on_tick(void);

#endif
