#include "cli/cli.h"

QtlExit qtl_cli_stats(int argc, char **argv)
{
    return QTL_EXIT_USAGE;
}
