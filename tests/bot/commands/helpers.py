def figures(reply):
    return [{name: value for name, value in row.items() if name != "query"} for row in reply.rows]
