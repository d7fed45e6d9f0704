/** The endpoints of indices, aliases and templates. */
package dev.larch.server.api.indices;
