/** A class for each field type. Other packages ask a field what it can do, never what it is. */
package dev.larch.index.mapping.field;
