/** Endpoints, their parameters, and the way from a request to its reply. */
package dev.larch.server.rest;
