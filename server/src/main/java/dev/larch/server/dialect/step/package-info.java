/** What a dialect is made of: steps, each of which says how it treats every operation. */
package dev.larch.server.dialect.step;
