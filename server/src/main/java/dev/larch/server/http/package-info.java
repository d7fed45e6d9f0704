/** HTTP connections. */
package dev.larch.server.http;
