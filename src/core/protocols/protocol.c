#include "core/protocols/protocol.h"

static const QtlProtocolClass *const protocols[] = {
    [QTL_PROTOCOL_STRESS] = &qtl_stress_protocol,
    [QTL_PROTOCOL_SPORT] = &qtl_sport_protocol,
};

const QtlProtocolClass *qtl_protocol_class(QtlProtocol protocol)
{
    return protocols[protocol];
}
