/** The one exception type that reaches clients, and the table of errors. */
package dev.larch.common.error;
