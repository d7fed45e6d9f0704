/** The endpoints of mappings. */
package dev.larch.server.api.mapping;
