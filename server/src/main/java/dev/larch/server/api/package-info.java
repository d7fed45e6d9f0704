/** The list of all endpoints. Each package below parses the requests of one feature and prints its replies. */
package dev.larch.server.api;
