/* ESPHome's API binds a fixed port on every address. Linked with --wrap=bind, this gives it a free
 * port on loopback, and prints which once a client can connect. */
#include <arpa/inet.h>
#include <stdio.h>

int __real_bind(int socket, const struct sockaddr *address, socklen_t size);

int __wrap_bind(int socket, const struct sockaddr *asked, socklen_t asked_size)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    (void)asked;
    (void)asked_size;
    if (__real_bind(socket, (struct sockaddr *)&address, size) || listen(socket, 4) ||
        getsockname(socket, (struct sockaddr *)&address, &size)) {
        return -1;
    }
    printf("listening on 127.0.0.1:%d\n", ntohs(address.sin_port));
    return fflush(stdout);
}
