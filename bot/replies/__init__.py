"""What a reply is, and the parts that several replies share. Nothing here touches the store."""
