/** Rewrites the syntax of old mappings into today's. */
package dev.larch.index.mapping.legacy;
