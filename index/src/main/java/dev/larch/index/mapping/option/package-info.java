/** The declarations of the parameters that field types take. */
package dev.larch.index.mapping.option;
