/* Takes voice commands from a Raspberry Pi Pico that runs Lessico, over any Stream.
 *
 * It never waits for input and has no buffer of its own. docs/voice-module.md has the wiring.
 *
 * SPDX-License-Identifier: Apache-2.0 */
#ifndef LESSICO_VOICE_H
#define LESSICO_VOICE_H

#include <Arduino.h>

class LessicoVoice
{
  public:
    enum Event : uint8_t {
        Nothing,
        Heard,   /* an entry or a sentence: see id() */
        Unknown, /* speech that is not on the list, or not in the menu */
        Awake,   /* a wake phrase */
        Asleep,  /* it waits for a wake phrase again, and no entry was heard */
        Ready,   /* the Pico has started, or has a new list: send your menu now */
        NoImage, /* the Pico has no list */
        Failed   /* a request was refused, or a result was damaged on its way */
    };

    /* With a buffer, words() and slot() work too. It needs room for the words and the slots. */
    explicit LessicoVoice(Stream &line, char *buffer = nullptr, size_t size = 0);

    /* Undoes any menu and mute from before this board's reset. Ready follows, if the Pico is on. */
    void begin();

    /* Call it often. After Heard, the next five functions hold until it is called again. */
    Event poll();

    /* The entry's `id=`, or -1 if it has none. A list with no ids is numbered from 1. */
    long id() const;

    /* The first slot that holds a number, without its decimals. */
    bool hasNumber() const;
    long number() const;

    /* Null if there is no such slot, or if the buffer had no room for it. */
    const char *words() const;
    const char *slot(const char *name) const;

    /* Only these ids are heard from now on; at most 64. With none, every entry is. */
    void menu(const uint16_t *ids = nullptr, uint8_t count = 0);

    /* Listens for one entry with no wake phrase. 0 goes back to waiting for the phrase. */
    void wake(uint32_t milliseconds = 5000);

    void mute(bool isMuted = true);

  private:
    enum Stage : uint8_t {
        InName,
        AtSign,
        AtFirstDigit,
        InDigits,
        InDecimals,
        NotANumber
    };

    void startLine();
    void take(char byte);
    void takeNumber(char byte);
    void endField();
    Event endLine();

    Stream &line;
    char *const buffer;
    const size_t size;
    size_t filled, kept; /* of the buffer: all that was offered to it, and its whole fields */
    unsigned long value;
    long heardId, heardNumber;
    uint16_t lastByteMs;
    char start[9]; /* of the current field, which is enough for a keyword or a checksum */
    uint8_t length, field, sum, sumOfFields;
    Stage stage;
    bool isHeard, isNegative, foundNumber, isLineOver;
};

#endif
