#ifndef FLASH_H
#define FLASH_H

/* Makes the flash as fast to read as it will go. */
void flash_start(void);

#endif
