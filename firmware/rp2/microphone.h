#ifndef MICROPHONE_H
#define MICROPHONE_H

void on_microphone_interrupt(void);

#endif
